import {BROKE_OFF, ofAnswer, ofCodecs} from "./failures.js";
import {ask, openViewing} from "./opening.js";
import {fileOf, keepAlive, sessionData} from "./presence.js";

/** One viewing, by the browser's own HLS, as on iPhones. `HlsPlayback` explains the members. */
export class NativePlayback {
  #video;
  #ending = new AbortController();

  trouble = null;
  quality = {labels: []};

  constructor(video, listener) {
    this.#video = video;
    this.#open(listener);
  }

  get live() {
    return this.#video.duration === Infinity;
  }

  get liveSeconds() {
    const {seekable} = this.#video;
    return seekable.length ? seekable.end(seekable.length - 1) : null;
  }

  get duration() {
    return this.#video.duration;
  }

  get clock() {
    return this.#startClock + 1000 * this.#video.currentTime || null;
  }

  secondsAt(clock) {
    return Math.max(0, clock - this.#startClock) / 1000;
  }

  get language() {
    const tracks = [...(this.#video.audioTracks ?? [])];
    return {
      labels: tracks.map((track) => track.label || track.language),
      chosen: tracks.findIndex((track) => track.enabled),
      choose: (chosen) => tracks.forEach((track, index) => (track.enabled = index === chosen)),
    };
  }

  seek(seconds) {
    this.#video.currentTime = seconds;
  }

  stop() {
    this.#ending.abort();
  }

  close() {
    this.stop();
    this.#video.removeAttribute("src");
    this.#video.load();
  }

  get #startClock() {
    return this.#video.getStartDate?.().getTime() ?? NaN;
  }

  /** A video element tells neither an answer's status nor its text, so the page starts the viewing and hands it on. */
  async #open(listener) {
    const video = this.#video;
    const {signal} = this.#ending;
    const answer = await openViewing();
    const {text} = answer;
    const failure = this.#failureOf(answer);
    if (signal.aborted) {
      return;
    }
    if (text.startsWith("#EXTM3U")) {
      keepAlive(text, video, signal, listener.failed);
    }
    if (failure) {
      listener.failed(failure);
      return;
    }
    const viewing = fileOf(text, "index.m3u8");
    video.addEventListener("loadedmetadata", () => listener.described(sessionData(text, "left-out")), {signal, once: true});
    video.addEventListener("error", async () => {
      const again = await ask(viewing);
      if (!signal.aborted) {
        listener.failed(this.#failureOf(again) ?? BROKE_OFF);
      }
    }, {signal});
    video.src = viewing;
  }

  #failureOf({status, text}) {
    return status === 200 ? ofCodecs(text, (type) => this.#video.canPlayType(type)) : ofAnswer(status, text);
  }
}
