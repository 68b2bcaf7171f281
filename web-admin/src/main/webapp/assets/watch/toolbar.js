// The controls that a browser's own lack.

import {linkTo, minutesAndSeconds} from "./address.js";

export const SPEEDS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 4];

/** A viewer who is further behind a live source than this is offered the way back. */
const BEHIND_SECONDS = 5;

/** Made when it is first needed, since that loads the locale's data and would delay the first picture. */
let clockFormat;

/** The default too, since a new viewing starts at that. */
export function setSpeed(video, speed) {
  video.playbackRate = video.defaultPlaybackRate = speed;
}

export class Toolbar {
  #video;
  #playback = null;
  #copiedAt = -Infinity;

  constructor(video) {
    this.#video = video;
    byId("copy").addEventListener("click", () => this.#copyLink());
    byId("live").addEventListener("click", () => {
      this.#playback.seek(this.#playback.liveSeconds);
      video.play();
    });
  }

  /** Shows the state of a playback, or of none. */
  show(playback) {
    const video = this.#video;
    this.#playback = playback;
    const live = playback?.live ?? false;
    const speeds = [...new Set([...SPEEDS, video.playbackRate])].sort((a, b) => a - b);
    fill("speed", {
      labels: live ? [] : speeds.map((speed) => `${speed}×`),
      chosen: speeds.indexOf(video.playbackRate),
      choose: (index) => setSpeed(video, speeds[index]),
    });
    fill("quality", playback?.quality ?? {labels: []});
    fill("language", playback?.language ?? {labels: []});
    fill("subtitles", subtitles(video));

    const behind = live && (video.paused || playback.liveSeconds - video.currentTime > BEHIND_SECONDS);
    byId("live").hidden = !live;
    byId("live").classList.toggle("behind", behind);
    write(byId("live"), behind ? "Go to live" : "Live");

    const clock = playback?.clock;
    byId("clock").hidden = !clock;
    if (clock) {
      byId("clock").dateTime = new Date(clock).toISOString();
      clockFormat ??= new Intl.DateTimeFormat(undefined, {dateStyle: "medium", timeStyle: "long"});
      write(byId("clock"), clockFormat.format(clock));
    }
    const at = live || video.currentTime < 1 ? "" : clock ? " to this time" : ` at ${minutesAndSeconds(video.currentTime)}`;
    write(byId("copy"), performance.now() - this.#copiedAt < 2000 ? "Copied" : `Copy link${at}`);
  }

  /** The clipboard's own interface needs HTTPS, and in a frame a permission. The link stays in view if this fails too. */
  #copyLink() {
    const field = byId("link");
    field.value = linkTo(this.#playback?.live ? null : {seconds: this.#video.currentTime, clock: this.#playback?.clock});
    field.hidden = false;
    field.focus();
    field.select();
    if (document.execCommand("copy")) {
      field.hidden = true;
      byId("copy").focus();
      this.#copiedAt = performance.now();
      this.show(this.#playback);
    }
  }
}

function subtitles(video) {
  const tracks = [...video.textTracks].filter((track) => track.kind === "subtitles" || track.kind === "captions");
  return {
    labels: ["Off", ...tracks.map((track) => track.label || track.language)],
    chosen: 1 + tracks.findIndex((track) => track.mode === "showing"),
    choose: (chosen) => tracks.forEach((track, index) => (track.mode = index + 1 === chosen ? "showing" : "disabled")),
  };
}

/** Shows a list if it offers a choice. Only what differs is written, since a write disturbs a list that is open. */
function fill(id, {labels, chosen, choose}) {
  const list = byId(id);
  list.parentElement.hidden = labels.length < 2;
  list.onchange = () => choose(list.selectedIndex);
  if (list.length !== labels.length) {
    list.length = labels.length;
    delete list.dataset.chosen;
  }
  labels.forEach((label, index) => write(list.options[index], label));
  if (list.dataset.chosen !== String(chosen)) {
    list.selectedIndex = list.dataset.chosen = chosen;
  }
}

/** A screen reader announces a region again each time that it is written. */
export function write(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

export function byId(id) {
  return document.getElementById(id);
}
