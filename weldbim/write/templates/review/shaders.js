// The materials. Each item's colour and level are a pixel of one texture, so a selection rebuilds no geometry.

const [HIDDEN, GHOST, SOLID] = [0, 1, 2]; // an item's level. Each material draws the items of one level
const PAINT_WIDTH = 1024; // pixels in a row of that texture
const THINNEST_WELD = 2; // pixels from the middle of a weld to its corners, however far off it is
const DOT_BELOW = 30; // pixels: a joint whose bulk is less than this on the screen is shown by a dot
const DOT_REACH = 0.45; // of a dot's distance: only steel that is nearer to the eye than this hides it

const LOOK_UP = `
  uniform sampler2D paint;
  uniform float paintRows, level, pixel; // pixel: its size in mm, at 1 mm from the eye
  attribute float item;
  varying vec3 colour;

  // Set the colour, and move the vertex out of sight unless its item is of this material's level.
  void paintAs(float number) {
    vec2 cell = vec2(mod(number, ${PAINT_WIDTH}.0), floor(number / ${PAINT_WIDTH}.0)) + 0.5;
    vec4 found = texture2D(paint, cell / vec2(${PAINT_WIDTH}.0, paintRows));
    colour = found.rgb;
    if (abs(255.0 * found.a - level) > 0.5) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const BODY_VERTEX = `${LOOK_UP}
  attribute vec3 axisX, axisY, axisZ, origin;
  attribute float firstItem;
  #ifdef WELD
    attribute vec3 spread;
  #endif
  varying vec3 seen;

  void main() {
    mat3 axes = mat3(axisX, axisY, axisZ);
    vec4 point = viewMatrix * vec4(origin + axes * position, 1.0);
    #ifdef WELD
      float swell = ${THINNEST_WELD}.0 * pixel * max(-point.z, 0.0) / max(length(spread), 0.1) - 1.0;
      point += viewMatrix * vec4(axes * spread * clamp(swell, 0.0, 6.0), 0.0);
    #endif
    seen = point.xyz;
    gl_Position = projectionMatrix * point;
    paintAs(firstItem + item);
  }`;

const BODY_FRAGMENT = `
  uniform float opacity, pixel, reach; // reach: from the eye to what it turns about
  varying vec3 colour, seen;

  void main() {
    float strength = opacity;
    #ifdef EDGE
      vec3 shaded = 0.36 * colour;
      strength *= 1.0 - 0.72 * smoothstep(1.0, 22.0, pixel * -seen.z); // far off, they would merge into black
    #else
      vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
      float lit = 0.5 + 0.5 * dot(normal, normalize(vec3(-0.45, 0.75, 0.5)));
      #ifdef WELD
        vec3 shaded = colour * (0.5 + 0.62 * lit);
      #else
        vec3 shaded = colour * (0.6 + 0.52 * lit);
      #endif
    #endif
    #ifdef GHOST
      strength *= 1.0 - 0.9 * smoothstep(0.5, 2.5, distance(seen, vec3(0.0, 0.0, -reach)) / reach);
    #endif
    gl_FragColor = vec4(shaded, strength);
  }`;

const DOT_VERTEX = `${LOOK_UP}
  uniform float diameter, least, density; // density: of the screen, in its own dots for each pixel
  attribute float bulk;

  void main() {
    vec4 point = viewMatrix * vec4(position, 1.0);
    gl_Position = projectionMatrix * vec4(${DOT_REACH} * point.xyz, 1.0);
    float apparent = bulk / (pixel * -point.z);
    gl_PointSize = density * clamp(0.6 * apparent, least, diameter);
    paintAs(item);
    if (apparent > ${DOT_BELOW}.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const DOT_FRAGMENT = `
  varying vec3 colour;

  void main() {
    float radius = 2.0 * distance(gl_PointCoord, vec2(0.5));
    if (radius > 1.0) discard;
    gl_FragColor = vec4(mix(colour, vec3(1.0), smoothstep(0.66, 0.8, radius)), 1.0 - smoothstep(0.88, 1.0, radius));
  }`;

/** Return the materials by name. `shared` has the uniforms that the view sets for them all. */
function makeMaterials(shared) {
  const body = (defines, level, opacity, options = {}) => new THREE.ShaderMaterial({
    vertexShader: BODY_VERTEX,
    fragmentShader: BODY_FRAGMENT,
    defines: { ...defines, GHOST: level === GHOST },
    uniforms: { ...shared, level: { value: level }, opacity: { value: opacity } },
    extensions: { derivatives: true },
    transparent: opacity < 1,
    depthWrite: opacity === 1,
    ...options,
  });
  const dots = (diameter, least, options = {}) => new THREE.ShaderMaterial({
    vertexShader: DOT_VERTEX,
    fragmentShader: DOT_FRAGMENT,
    uniforms: { ...shared, level: { value: SOLID }, diameter: { value: diameter }, least },
    transparent: true,
    ...options,
  });
  const behindItsEdges = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  const eitherWinding = { side: THREE.DoubleSide };
  return {
    steel: body({}, SOLID, 1, behindItsEdges),
    edges: body({ EDGE: 1 }, SOLID, 0.75),
    welds: body({ WELD: 1 }, SOLID, 1, eitherWinding),
    weldsBehind: body({ WELD: 1 }, SOLID, 0.2, { ...eitherWinding, depthFunc: THREE.GreaterDepth }),
    ghostSteel: body({}, GHOST, 0.12),
    ghostEdges: body({ EDGE: 1 }, GHOST, 0.32),
    ghostWelds: body({ WELD: 1 }, GHOST, 0.16),
    dots: dots(10, shared.leastDot),
    urgentDots: dots(15, { value: 15 }, { depthTest: false }),
  };
}
