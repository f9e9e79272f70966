// Shows the state, and passes the dispatcher's decisions on.

import { call } from "./api.js";
import { $, answering, clock, duration, element, fill, row } from "./dom.js";
import { offer } from "./entry.js";

let proposal = null;

export function showState(state) {
  $("name").textContent = state.name;
  $("summary").textContent = state.summary;
  $("failure").hidden = state.status === "ok";
  $("failure").textContent = `${state.proposal.message} Trains are shown where they last were.`;
  showProposal(state.proposal);
  showLists(state);
  showTrains(state);
  if (document.activeElement !== $("threshold")) $("threshold").value = state.threshold;
  $("auto").checked = state.auto_accept;
}

function showProposal(next) {
  if (next.id && next.id !== proposal?.id && !$("verdict").matches(".is-refused")) {
    $("verdict").replaceChildren();
  }
  proposal = next;
  $("proposal").classList.toggle("is-open", next.id !== null);
  $("saving").textContent = next.id ? `Saves ${next.saving}` : next.message;
  $("deadline").textContent = next.decide_by ? `decide by ${clock(next.decide_by)}` : "";
  $("decide").hidden = !next.id;
  fill($("actions"), next.actions, (action) => {
    const pin = button("Pin", "Keep this in every later plan", $("verdict"), async () => {
      for (const each of action.pins) await call("POST", "pins", each);
    });
    return row(action.time, action.text, action.worth, pin);
  });
}

function showLists({ conflicts, pins, log }) {
  $("conflict-count").textContent = conflicts.length ? `${conflicts.length}, if no train waited` : "none";
  fill($("conflicts"), conflicts, (it) => row(it.time, it.text, it.remedy));
  fill($("pins"), pins, (pin) => {
    const undo = button("Undo", "Lift this pin", $("answer"), async () => {
      await call("DELETE", `pins/${pin.id}`);
    });
    return row(null, `Pinned: ${pin.text}`, "", undo);
  });
  fill($("log"), log.toReversed(), (entry) => row(entry.time, entry.text));
}

function showTrains({ trains, time }) {
  const late = (seconds) => (seconds ? duration(seconds) : "on time");
  const marked = trains.map((train) => ({ ...train, isPast: train.end < time }));
  fill($("trains").tBodies[0], marked, (train) => {
    const isSame = train.proposed_delay === null || train.proposed_delay === train.delay;
    const cells = [
      train.id,
      `${train.origin} → ${train.destination}`,
      clock(train.end),
      late(train.delay),
      isSame ? "" : late(train.proposed_delay),
      train.causes.map((cause) => `${duration(cause.seconds)}: ${cause.text}`).join("; "),
    ];
    const className = train.isPast ? "is-past" : "";
    return element("tr", { className }, ...cells.map((cell) => element("td", {}, cell)));
  });
  offer("train-names", marked.filter((train) => !train.isPast).map((train) => train.id));
}

function button(label, title, place, request) {
  const onclick = () => answering(place, request);
  return element("button", { type: "button", title, onclick }, label);
}

for (const [verb, done] of [["accept", "Accepted: it is the plan in force."], ["reject", "Rejected."]]) {
  $(verb).addEventListener("click", async () => {
    $(verb).disabled = true;
    await answering($("verdict"), async () => {
      await call("POST", `proposal/${proposal.id}/${verb}`);
      return done;
    });
    $(verb).disabled = false;
  });
}

function configure(change) {
  answering($("answer"), async () => void (await call("PATCH", "settings", change)));
}
$("threshold").addEventListener("change", ({ target }) => configure({ threshold: target.value }));
$("auto").addEventListener("change", ({ target }) => configure({ auto_accept: target.checked }));
