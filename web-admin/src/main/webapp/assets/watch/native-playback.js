import {playlistUrl} from "./address.js";
import {BROKE_OFF, ofAnswer, ofCodecs} from "./failures.js";
import {sessionData} from "./presence.js";

/** One viewing, by the browser's own HLS, as on iPhones. `HlsPlayback` explains the members. */
export class NativePlayback {
  #video;
  #ending = new AbortController();

  trouble = null;
  quality = {labels: []};

  constructor(video, listener) {
    this.#video = video;
    const options = {signal: this.#ending.signal, once: true};
    // A video element tells neither an answer's status nor its text, so the page asks too.
    const asked = this.#ask();
    const whileOpen = (report) => (answer) => options.signal.aborted || report(answer);
    asked.then(whileOpen(({failure}) => failure && listener.failed(failure)));
    video.addEventListener("loadedmetadata", () => asked.then(whileOpen(({text}) => listener.described(sessionData(text, "left-out")))), options);
    video.addEventListener("error", () => this.#ask().then(whileOpen(({failure}) => listener.failed(failure ?? BROKE_OFF))), options);
    video.src = playlistUrl;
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

  async #ask() {
    try {
      const answer = await fetch(playlistUrl);
      const text = await answer.text();
      return {text, failure: answer.ok ? ofCodecs(text, (type) => this.#video.canPlayType(type)) : ofAnswer(answer.status, text)};
    } catch {
      return {text: "", failure: ofAnswer(0, "")};
    }
  }
}
