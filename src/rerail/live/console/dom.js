// Everything is put on the page as text, never as markup.

export const $ = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== null && child !== ""));
  return node;
}

// A list is rebuilt only when it changes, so that a button does not vanish under the pointer.
const shown = new WeakMap();
export function fill(parent, items, render) {
  const key = JSON.stringify(items);
  if (shown.get(parent) === key) return;
  shown.set(parent, key);
  parent.replaceChildren(...items.map(render));
}

export function row(time, text, note = "", ...more) {
  const words = element("span", { className: "text" }, text);
  if (note) words.append(element("span", { className: "quiet" }, note));
  return element("li", {}, time === null ? null : element("time", {}, clock(time)), words, ...more);
}

export function clock(seconds) {
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(Math.max(0, part))).padStart(2, "0")).join(":");
}

export function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (!minutes) return `${seconds} s`;
  return seconds % 60 ? `${minutes} min ${seconds % 60} s` : `${minutes} min`;
}

// Shows what comes of a request, or why it was refused.
export async function answering(place, request) {
  place.replaceChildren();
  place.classList.remove("is-refused");
  try {
    place.replaceChildren(...[(await request()) ?? []].flat());
  } catch (error) {
    place.classList.add("is-refused");
    place.replaceChildren(error.message);
  }
}
