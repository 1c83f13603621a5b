// Joins the controls to the measurement, the plots and the player.

import { Editor } from "./editor.js";
import { measure } from "./measure.js";
import { Player } from "./player.js";
import { DRAWN_POINTS, DRAWN_SPAN, SHAPERS, drawnShaper, nodeCurve } from "./shapers.js";
import { sampled, shaperFile } from "./shapers.js";
import { SIDES } from "./sides.js";
import { LENGTH, PERIODS, RATE, decoded, sweep, tones } from "./signals.js";
import { plotSpectrum } from "./spectrum.js";

const DRAWN = "Your drawing";

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} Kind
 */
function element(id, Kind) {
  const found = document.getElementById(id);
  if (found instanceof Kind) return found;
  throw new Error(`the page has no ${Kind.name} #${id}`);
}

const form = element("controls", HTMLFormElement);
const shaperMenu = element("shaper", HTMLSelectElement);
const fileInput = element("file", HTMLInputElement);
const playButton = element("play", HTMLButtonElement);
const saveButton = element("save", HTMLButtonElement);
const canvases = SIDES.map((side) => element(`${side}-spectrum`, HTMLCanvasElement));

/** @param {string} name */
const radios = (name) => /** @type {RadioNodeList} */ (form.elements.namedItem(name));
/** @param {string} id */
const slider = (id) => element(id, HTMLInputElement).valueAsNumber;
/** @param {number} decibels */
const gain = (decibels) => 10 ** (decibels / 20);
/** @param {string} number */
const inDecibels = (number) => `${number.replace("-", "−")} dB`;

/**
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  element(id, HTMLElement).textContent = text;
}

/** @param {unknown} error */
function report(error) {
  say("trouble", `The audio could not run: ${error instanceof Error ? error.message : error}`);
}

// What is chosen

let drawing = sampled((x) => x / 2, DRAWN_SPAN, DRAWN_POINTS);
let curve = new Float32Array();
/** @type {AudioBuffer | null} */
let recording = null;
const toneSounds = PERIODS.map((periods) => tones([periods]));
/** @type {AudioBuffer | undefined} */
let sweepSound;

/** @returns {import("./sides.js").Settings} */
function settings() {
  return {
    curve,
    drive: gain(slider("drive")),
    order: /** @type {import("deburr").DeburrOrder} */ (Number(radios("order").value)),
    oversample: /** @type {import("deburr").DeburrOversample} */ (radios("oversample").value),
  };
}

function chosenSound() {
  const source = radios("source").value;
  if (source === "tone") return toneSounds[slider("tone")];
  return source === "sweep" ? (sweepSound ??= sweep()) : recording;
}

function showChoices() {
  const texts = {
    drive: inDecibels(`+${slider("drive")}`),
    volume: inDecibels(`${slider("volume")}`),
    tone: `${Math.round((PERIODS[slider("tone")] * RATE) / LENGTH / 1000)} kHz`,
  };
  for (const [id, text] of Object.entries(texts)) {
    say(`${id}-text`, text);
    element(id, HTMLInputElement).ariaValueText = text;
  }
  const { order, oversample } = settings();
  say("setting", `DeburrNode, order ${order}, ${oversample === "none" ? "1x" : oversample}`);
}

// Playing

/** @type {Player | undefined} */
let player;
/** @type {Promise<void> | undefined} */
let starting;
let playing = false;

function updatePlayer() {
  if (playing && !chosenSound()) {
    playing = false;
    say("file-error", "Choose a sound file first.");
  }
  playButton.textContent = playing ? "Stop" : "Play";
  player?.change(settings(), {
    sound: playing ? chosenSound() : null,
    side: /** @type {import("./sides.js").Side} */ (radios("side").value),
    volume: gain(slider("volume")),
  });
  requestPlot();
}

async function startPlayer() {
  try {
    player = await Player.create(settings());
  } catch (error) {
    report(error);
    playing = false;
    starting = undefined;
  }
  updatePlayer();
}

function togglePlaying() {
  playing = !playing;
  updatePlayer();
  if (playing) starting ??= startPlayer();
}

/** @type {File | undefined} */
let latestFile;

/** @param {File} file */
async function open(file) {
  latestFile = file;
  const sound = await decoded(file).catch(() => null);
  if (file !== latestFile) return;
  if (!sound) {
    const cause = file.size ? "It is damaged, or no sound that this browser knows" : "It is empty";
    say("file-error", `“${file.name}” could not be read. ${cause}. Try a WAV, MP3 or FLAC file.`);
    return;
  }
  recording = sound;
  say("file-error", "");
  say("file-status", `${file.name}, ${sound.duration.toFixed(1)} s`);
  radios("source").value = "file";
  updatePlayer();
}

// Measuring and plotting

/** @type {Awaited<ReturnType<typeof measure>> | undefined} */
let measured;
let measuring = false;
let outdated = false;
let plotRequested = false;

/** A sweep or a file is shown as it plays, and otherwise the tone as it was measured. */
function plot() {
  plotRequested = false;
  const live = playing && radios("source").value !== "tone" ? player?.spectra() : undefined;
  const tone = slider("tone");
  canvases.forEach((canvas, side) => {
    if (live) plotSpectrum(canvas, live[side]);
    else if (measured) plotSpectrum(canvas, measured[side].spectra[tone], PERIODS[tone]);
  });
  document.body.classList.toggle("live", Boolean(live));
  if (live) requestPlot();
}

function requestPlot() {
  if (!plotRequested) requestAnimationFrame(plot);
  plotRequested = true;
}

/** One at a time, and again if the settings changed meanwhile. */
async function remeasure() {
  outdated = true;
  if (measuring) return;
  const spectra = element("spectra", HTMLElement);
  measuring = true;
  spectra.ariaBusy = "true";
  try {
    while (outdated) {
      outdated = false;
      measured = await measure(settings());
      measured.forEach(({ figure }, side) => {
        const text = Number.isFinite(figure) ? inDecibels(figure.toFixed(1)) : "silent";
        say(`${SIDES[side]}-figure`, text);
      });
      say("trouble", "");
      requestPlot();
    }
  } catch (error) {
    report(error);
  }
  measuring = false;
  spectra.ariaBusy = "false";
}

// The curve

const editor = new Editor(
  element("editor", SVGSVGElement),
  element("point", HTMLOutputElement),
  (points) => {
    drawing = points;
    shaperMenu.value = DRAWN;
    changeCurve();
  },
);

function changeCurve() {
  const shaper = SHAPERS[shaperMenu.value] ?? drawnShaper(drawing);
  editor.show(shaper);
  curve = nodeCurve(shaper);
  saveButton.disabled = shaperMenu.value !== DRAWN;
  updatePlayer();
  void remeasure();
}

function saveDrawing() {
  const link = document.createElement("a");
  link.href = `data:application/toml,${encodeURIComponent(shaperFile(drawing))}`;
  link.download = "drawn.toml";
  link.click();
}

// Events

shaperMenu.append(...[...Object.keys(SHAPERS), DRAWN].map((name) => new Option(name)));
shaperMenu.addEventListener("change", changeCurve);
saveButton.addEventListener("click", saveDrawing);
playButton.addEventListener("click", togglePlaying);
fileInput.addEventListener("change", () => {
  const file = fileInput.files?.[0];
  if (file) void open(file);
  fileInput.value = ""; // so that the same file can be chosen again
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", ({ target }) => {
  if (!(target instanceof HTMLInputElement) || target === fileInput) return;
  const control = target.name || target.id;
  if (control === "source") say("file-error", "");
  if (["drive", "order", "oversample"].includes(control)) void remeasure();
  showChoices();
  updatePlayer();
});
new ResizeObserver(requestPlot).observe(document.body);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", requestPlot);

showChoices();
changeCurve();
