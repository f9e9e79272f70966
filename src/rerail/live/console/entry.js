// The form for a disruption or a pin, and for trying either out.

import { call } from "./api.js";
import { $, answering, element, fill, row } from "./dom.js";

const train = { name: "train", label: "Train", list: "train-names" };
const minutes = (label, value) => ({ name: "minutes", label, type: "number", min: 0, step: "any", value });
const seconds = (fields) => Math.round(60 * fields.minutes);

// For each kind: its title, whether it is a pin, its fields, and what the API is sent.
const KINDS = {
  delay: {
    title: "Delay",
    fields: [train, minutes("Minutes late", 5)],
    body: (it) => ({ train: it.train, seconds: seconds(it) }),
  },
  closure: {
    title: "Closure",
    fields: [{ name: "at", label: "Where", list: "place-names" }, minutes("Minutes, 0 lifts it", 10)],
    body: (it, now) => ({ at: it.at, end: now + seconds(it) }),
  },
  speed: {
    title: "Speed limit",
    fields: [
      { name: "at", label: "Where", list: "place-names" },
      { name: "speed", label: "km/h", type: "number", min: 1, value: 20 },
      minutes("Minutes, 0 lifts it", 30),
    ],
    body: (it, now) => ({ at: it.at, speed: Number(it.speed), end: now + seconds(it) }),
  },
  cancel: { title: "Cancellation", fields: [train] },
  position: { title: "Position", fields: [train, { name: "at", label: "Is at", list: "point-names" }] },
  extra: {
    title: "Extra train",
    fields: [
      { name: "id", label: "Train" },
      { name: "speed", label: "km/h", type: "number", min: 1, value: 40 },
      { name: "from", label: "From", list: "place-names" },
      { name: "departure", label: "At", placeholder: "07:45" },
      { name: "to", label: "To", list: "place-names" },
      { name: "arrival", label: "Due", placeholder: "07:50" },
    ],
    body: ({ id, speed, from, departure, to, arrival }) => ({
      train: { id, speed: Number(speed), stops: [{ at: from, departure }, { at: to, arrival }] },
    }),
  },
  route: { title: "Pin a route", isPin: true, fields: [train, { name: "via", label: "Via", list: "way-names" }] },
  order: {
    title: "Pin an order",
    isPin: true,
    fields: [
      { ...train, name: "first", label: "First" },
      { ...train, name: "second", label: "Second" },
      { name: "at", label: "Over", list: "segment-names" },
    ],
  },
  hold: {
    title: "Pin a hold",
    isPin: true,
    fields: [train, { name: "at", label: "At", list: "point-names" }, { name: "until", label: "Until", placeholder: "07:45" }],
  },
};

export function offer(list, names) {
  fill($(list), names, (value) => element("option", { value }));
}

function showFields() {
  const kind = KINDS[$("kind").value];
  const labels = kind.fields.map(({ label, list, ...properties }) => {
    const input = element("input", { required: true, ...properties });
    if (list) input.setAttribute("list", list);
    return element("label", {}, label, input);
  });
  $("fields").replaceChildren(...labels);
  $("send").textContent = kind.isPin ? "Pin" : "Report";
  $("answer").replaceChildren();
}

async function send(isWhatIf) {
  const type = $("kind").value;
  const { isPin, body = (fields) => fields } = KINDS[type];
  const { time } = await call("GET", "clock");
  const content = { type, ...body(Object.fromEntries(new FormData($("entry"))), time) };
  const path = isPin ? "pins" : "events";
  if (!isWhatIf) {
    await call("POST", path, content);
    return isPin ? "Pinned." : "Reported.";
  }
  const { lines, actions } = await call("POST", "what-if", { [path]: [content] });
  return [
    element("strong", {}, "What if: the live plan is not changed"),
    ...lines.map((line) => element("div", {}, line)),
    element("ol", { className: "list" }, ...actions.map((it) => row(it.time, it.text, it.worth))),
  ];
}

$("kind").append(...Object.entries(KINDS).map(([value, it]) => element("option", { value }, it.title)));
$("kind").addEventListener("change", showFields);
$("entry").addEventListener("submit", (event) => {
  event.preventDefault();
  answering($("answer"), () => send(event.submitter?.value === "what-if"));
});
showFields();
