// Making elements. Text is only ever added as text, so no mark can become markup.

const byId = (id) => document.getElementById(id);

/** Return an element. `name` may carry classes, as in `span.status.fail`. Empty children are left out. */
function element(name, properties = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const made = Object.assign(document.createElement(tag), properties);
  made.classList.add(...classes);
  made.append(...children.flat().filter(Boolean));
  return made;
}

const text = (name, ...children) => element(name, {}, ...children);
const badge = (status) => text(`span.status.${status}`, status);
const figure = (count) => count.toLocaleString("en");
const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
const joined = (...words) => words.filter(Boolean).join(" · ");
