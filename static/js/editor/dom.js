// Builds elements. Users' text only ever goes in as text.

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "onclick") made.addEventListener("click", value);
    else if (value !== undefined && value !== null && value !== false) made.setAttribute(name, value);
  }
  made.append(...children.filter((child) => child || child === 0));
  return made;
}

export const byId = (id) => document.getElementById(id);

export const fill = (words, values) => words.replace(/\{(\w+)\}/g, (_whole, name) => values[name]);

export function chip(colour, top, under) {
  return element("b", { class: `chip ${colour}` }, top, under && element("small", {}, under));
}
