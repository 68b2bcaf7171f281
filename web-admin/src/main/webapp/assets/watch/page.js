// Starts, restarts and ends viewings, and says what is going on.

import {linkTo, names, startPlace} from "./address.js";
import {BROKE_OFF, NO_PLAYER} from "./failures.js";
import {HlsPlayback} from "./hls-playback.js";
import {listenToKeys} from "./keys.js";
import {NativePlayback} from "./native-playback.js";
import {framed} from "./opening.js";
import {Toolbar, byId, setSpeed, write} from "./toolbar.js";

/** A viewing that is lost again within this time is not restarted again. */
const RESTART_MILLIS = 30000;

/** A shorter wait is not worth a message. */
const QUIET_MILLIS = 1500;

const video = byId("video");
const toolbar = new Toolbar(video);
const notes = new Map();

let playback = null;
let wasLive = false;
let restartedAt = -Infinity;
let lastReady = 0;

/** Where the next viewing starts, and where playing pauses: see `startPlace`. */
let place = startPlace();
let pauseSeconds = NaN;

function start(playing) {
  playback?.close();
  playback = null;
  byId("play").hidden = byId("failure").hidden = true;
  lastReady = performance.now();
  const listener = {described, failed, lost};
  if (Hls.isSupported()) {
    playback = new HlsPlayback(video, listener);
  } else if (video.canPlayType("application/vnd.apple.mpegurl")) {
    playback = new NativePlayback(video, listener);
  } else {
    failed(NO_PLAYER);
    return;
  }
  video.controls = true;
  if (playing) {
    play();
  }
}

/** A browser may want a click before it plays sound. Any other refusal comes with an error event. */
function play() {
  video.play().catch((refusal) => {
    if (refusal.name === "NotAllowedError" && byId("failure").hidden) {
      byId("play").hidden = false;
    }
  });
}

function togglePlay() {
  if (!playback || !byId("failure").hidden) {
    start(true);
  } else if (video.paused) {
    play();
  } else {
    video.pause();
  }
}

function described(leftOut) {
  note("tracks", leftOut ? `Left out, since browsers cannot play it: ${leftOut}.` : "");
  wasLive = playback.live;
  if (wasLive) {
    setSpeed(video, 1);
  }
  goToPlace();
}

function goToPlace() {
  note("place", "");
  pauseSeconds = NaN;
  if (!place || playback.live) {
    return;
  }
  const seconds = place.clock ? playback.secondsAt(place.clock) : place.seconds;
  if (place.unreadable) {
    note("place", `“${place.unreadable.slice(0, 40)}” is no start time. Write #t=90, #t=1:30 or #t=1m30s.`);
  } else if (Number.isNaN(seconds)) {
    note("place", "The link starts at a clock time, but this video has none.");
  } else if (seconds >= playback.duration) {
    note("place", "The link's start time is past the end of this video.");
  } else {
    const until = place.clock && place.until ? playback.secondsAt(place.until) : place.until;
    pauseSeconds = until > seconds ? until : NaN;
    playback.seek(seconds);
  }
}

function keepPlace() {
  if (video.readyState > 0) {
    place = {seconds: video.currentTime, until: pauseSeconds};
  }
}

/** The title has changed, a live segment is gone after a long pause, or the decoder has given up. */
function lost(failure) {
  if (performance.now() - restartedAt < RESTART_MILLIS) {
    failed(failure);
    return;
  }
  restartedAt = performance.now();
  keepPlace();
  playback.stop();
  const playing = !video.paused;
  // hls.js must not be destroyed from within one of its own events.
  setTimeout(() => start(playing));
}

function failed({heading, cause}) {
  const hadFocus = byId("stage").contains(document.activeElement);
  keepPlace();
  playback?.stop();
  video.pause();
  video.controls = false;
  if (document.fullscreenElement) {
    document.exitFullscreen();
  }
  byId("play").hidden = true;
  byId("failure").hidden = false;
  byId("heading").textContent = heading;
  byId("cause").textContent = cause;
  byId("alone").href = linkTo(place);
  if (hadFocus) {
    byId("retry").focus();
  }
  refresh();
}

function note(topic, text) {
  if ((notes.get(topic) ?? "") !== text) {
    notes.set(topic, text);
    const paragraphs = [...notes.values()].filter(Boolean).map((textContent) => Object.assign(document.createElement("p"), {textContent}));
    byId("notes").replaceChildren(...paragraphs);
  }
}

function refresh() {
  toolbar.show(playback);
  const starved = playback && byId("failure").hidden && !video.ended && video.readyState < video.HAVE_FUTURE_DATA && (!video.paused || video.seeking);
  if (!starved) {
    lastReady = performance.now();
  }
  const trouble = playback?.trouble;
  const waiting = trouble ? `${trouble.heading}. ${trouble.cause} Trying again…` : "Waiting for the video…";
  write(byId("waiting"), performance.now() - lastReady > QUIET_MILLIS ? waiting : "");
  note("live", wasLive && video.ended ? "The live source has stopped sending." : "");
}

const name = names.at(-1) ?? "No video";
document.title = `${name} · Lamina`;
byId("name").textContent = byId("play-name").textContent = name;
byId("folder").textContent = names.slice(0, -1).join(" / ");
byId("alone").hidden = !framed;
document.body.classList.toggle("framed", framed);

for (const button of [byId("play"), byId("retry")]) {
  button.addEventListener("click", () => {
    togglePlay();
    video.focus();
  });
}
video.addEventListener("play", () => (byId("play").hidden = true));
video.addEventListener("error", () => playback instanceof HlsPlayback && byId("failure").hidden && lost(BROKE_OFF));
video.addEventListener("timeupdate", () => {
  if (video.currentTime >= pauseSeconds) {
    pauseSeconds = NaN;
    video.pause();
  }
});
window.addEventListener("hashchange", () => {
  place = startPlace();
  if (playback?.duration && byId("failure").hidden) {
    goToPlace();
  }
});
listenToKeys(video, togglePlay);
setInterval(refresh, 250);
refresh();

if (framed) {
  byId("play").hidden = false;
} else {
  start(true);
}
