// The colours of the welds and of the steel, each with its words for the legend.

const FAILS = { colour: 0xe0281e, words: "Fail" };
const UNCHECKED = { colour: 0xf2a516, words: "Unchecked" };
const BY_STATUS = { fail: FAILS, unchecked: UNCHECKED, pass: { colour: 0x1fa64a, words: "Pass" } };

const NO_UTILISATION = { colour: 0x4b5159, words: "Unchecked" };
const BANDS = [
  { upTo: 0.5, colour: 0x2f7de1, words: "Up to 0.5" },
  { upTo: 0.75, colour: 0x17b39a, words: "0.5 to 0.75" },
  { upTo: 0.9, colour: 0xe3cf1c, words: "0.75 to 0.9" },
  { upTo: Infinity, colour: 0xf58518, words: "0.9 to 1" },
];

/** A joint that breaks a detailing rule fails at any utilisation, so its status comes first. */
function band({ status, utilisation }) {
  if (status === "fail") return FAILS;
  return status === "unchecked" ? NO_UTILISATION : BANDS.find(({ upTo }) => utilisation <= upTo);
}

const COLOURINGS = {
  status: { of: ({ status }) => BY_STATUS[status], legend: Object.values(BY_STATUS) },
  utilisation: { of: band, legend: [...BANDS, FAILS, NO_UTILISATION] },
};

const STEEL = { colour: 0xb4bcc6 };
const ATTACHED = { colour: 0x8fb8ee, words: "Attached part" };
const SUPPORT = { colour: 0xc3cad3, words: "Support" };
const SELECTED = { colour: 0x8fb8ee, words: "Selected part" };
const FOR_REVIEW = { colour: 0xb99af0, words: "Parts for review" };
const PLACE = { colour: 0x6b3fb5 };

function drawLegend(welds, steel) {
  const item = (name, { colour, words }) => {
    const swatch = text("i");
    swatch.style.background = `#${colour.toString(16).padStart(6, "0")}`;
    return text(name, swatch, words);
  };
  byId("legend").replaceChildren(...welds.map((one) => item("li", one)), ...steel.map((one) => item("li.steel", one)));
}
