// Keeps the console in step with the service, and says so when it is not.

import { call, listen } from "./api.js";
import { $, answering, clock, element, fill } from "./dom.js";
import { offer } from "./entry.js";
import { moveTrains, showDiagram, showTrack } from "./figures.js";
import { showState } from "./panels.js";

const SPEEDS = [1, 2, 5, 10, 30, 60];

let reading = null;

function setStale(isStale) {
  document.body.classList.toggle("is-stale", isStale);
  document.querySelector("main").inert = $("simulation").inert = isStale;
  $("link").textContent = isStale ? "Stale" : "Live";
  $("stale").hidden = !isStale;
  const since = reading ? `This is the state at ${clock(reading.time)}, and may be out of date.` : "";
  $("stale").textContent = `No contact with the service. ${since} Trying again…`;
}

function showClock(next) {
  if (!reading || document.body.matches(".is-stale")) setStale(false);
  reading = next;
  $("clock").textContent = clock(next.time);
  $("simulation").hidden = !next.simulated;
  $("pause").textContent = next.paused ? "Resume" : "Pause";
  const speeds = [...new Set([...SPEEDS, next.speed])].sort((one, other) => one - other);
  fill($("speed"), speeds, (value) => element("option", { value }, `× ${value}`));
  if (document.activeElement !== $("speed")) $("speed").value = next.speed;
}

async function showLayout() {
  const { segments, signals, places, routes } = await call("GET", "layout");
  offer("segment-names", segments);
  offer("place-names", [...places, ...segments]);
  offer("point-names", [...signals, ...segments]);
  offer("way-names", [...segments, ...routes]);
  await showTrack();
}

function setClock(change) {
  answering($("answer"), async () => showClock(await call("PATCH", "clock", change)));
}

function connect() {
  listen({
    open: () => showLayout().catch(() => setStale(true)),
    state: (state) => {
      showState(state);
      showDiagram();
    },
    clock: showClock,
    track: moveTrains,
    lost: () => setStale(true),
    unauthorised: () => {
      setStale(true);
      $("stale").hidden = true;
      $("login").hidden = false;
    },
  });
}

$("pause").addEventListener("click", () => setClock({ paused: !reading.paused }));
$("speed").addEventListener("change", ({ target }) => setClock({ speed: Number(target.value) }));
$("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", event.target.token.value.trim());
  event.target.reset();
  $("login").hidden = true;
  connect();
});
connect();
