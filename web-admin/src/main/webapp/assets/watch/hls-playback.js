import {Adaptation} from "./adaptation.js";
import {playlistUrl} from "./address.js";
import {BROKE_OFF, ofAnswer, ofCodecs} from "./failures.js";
import {openViewing} from "./opening.js";
import {keepAlive, sessionData} from "./presence.js";

/** For how long an outage is waited out, and the pause between tries. */
const OUTAGE_MILLIS = 60000;
const RETRY_MILLIS = 2000;

/** A miss may wait for a GOP of lead-in and for its own, of a minute each. This class does the retrying. */
const PATIENT = {default: {maxTimeToFirstByteMs: 150000, maxLoadTimeMs: 300000, timeoutRetry: null, errorRetry: null}};

const SETTINGS = {
  abrController: Adaptation,
  autoStartLoad: false,
  startLevel: -1,
  testBandwidth: false,
  // Fragmented MP4 needs no converting, and the page's policy allows no worker.
  enableWorker: false,
  lowLatencyMode: false,
  // What is fetched ahead crosses the origin's link, whether or not it is watched.
  maxBufferLength: 20,
  maxMaxBufferLength: 20,
  backBufferLength: 60,
  playlistLoadPolicy: PATIENT,
  fragLoadPolicy: PATIENT,
};

/** One viewing, through hls.js. `NativePlayback` has the same members. */
export class HlsPlayback {
  #hls = new Hls({...SETTINGS, pLoader: playlistLoader(() => this.#playlist)});
  #video;
  #listener;
  #playlist = "";
  #details = null;
  #ending = new AbortController();
  #startSeconds = -1;
  #retry;
  #failingSince = null;

  /** The failure that is being waited out, or null. */
  trouble = null;

  /** The listener hears of `described(leftOut)`, `failed(failure)`, and `lost(failure)` if a new viewing may help. */
  constructor(video, listener) {
    this.#video = video;
    this.#listener = listener;
    const hls = this.#hls;
    hls.on(Hls.Events.MANIFEST_PARSED, () => hls.startLoad());
    hls.on(Hls.Events.LEVEL_LOADED, (event, {details}) => this.#described(details));
    hls.on(Hls.Events.FRAG_LOADED, () => (this.trouble = this.#failingSince = null));
    hls.on(Hls.Events.ERROR, (event, error) => this.#failed(error));
    hls.attachMedia(video);
    openViewing().then((answer) => this.#opened(answer));
  }

  get live() {
    return this.#details?.live ?? false;
  }

  get liveSeconds() {
    return this.#hls.liveSyncPosition;
  }

  get duration() {
    return this.#details?.totalduration;
  }

  /** The clock time of the picture, in milliseconds since 1970; null if the title has none. */
  get clock() {
    const now = this.#video.currentTime;
    const segment = this.#details?.fragments.find((one) => now < one.end) ?? this.#details?.fragments.at(-1);
    return segment?.programDateTime ? segment.programDateTime + 1000 * (now - segment.start) : null;
  }

  /** The position of a clock time, or of what follows if that is in a gap. NaN if the title has no clock. */
  secondsAt(clock) {
    if (!this.#details?.hasProgramDateTime) {
      return NaN;
    }
    const segment = this.#details.fragments.find((one) => clock < one.endProgramDateTime);
    return segment ? segment.start + Math.max(0, clock - segment.programDateTime) / 1000 : Infinity;
  }

  get quality() {
    const hls = this.#hls;
    const top = hls.levels.length - 1;
    const kind = (index) => (index === top ? "Full" : "Reduced");
    const auto = hls.autoLevelEnabled && hls.currentLevel >= 0 ? `Auto (${kind(hls.currentLevel).toLowerCase()})` : "Auto";
    return {
      labels: [auto, ...hls.levels.map((level, index) => `${kind(index)}, ${rate(level.bitrate)}`).reverse()].slice(0, top > 0 ? undefined : 0),
      chosen: hls.autoLevelEnabled ? 0 : top + 1 - hls.manualLevel,
      choose: (index) => (hls.nextLevel = index === 0 ? -1 : top + 1 - index),
    };
  }

  get language() {
    const hls = this.#hls;
    return {labels: hls.audioTracks.map((track) => track.name), chosen: hls.audioTrack, choose: (index) => (hls.audioTrack = index)};
  }

  seek(seconds) {
    if (this.#video.readyState > 0) {
      this.#video.currentTime = seconds;
    } else {
      // Loading starts there, so that nothing before it is fetched from the origin.
      this.#startSeconds = seconds;
      this.#hls.startLoad(seconds);
    }
  }

  /** Stops loading, and leaves the picture. */
  stop() {
    clearTimeout(this.#retry);
    this.#ending.abort();
    this.#hls.stopLoad();
  }

  close() {
    this.stop();
    this.#hls.destroy();
  }

  #opened({status, text}) {
    const {signal} = this.#ending;
    if (signal.aborted) {
      return;
    }
    if (status !== 200) {
      this.#listener.failed(ofAnswer(status, text));
      return;
    }
    this.#playlist = text;
    keepAlive(text, this.#video, signal, this.#listener.failed);
    this.#hls.loadSource(playlistUrl);
  }

  #described(details) {
    const first = !this.#details;
    this.#details = details;
    if (first) {
      this.#listener.described(sessionData(this.#playlist, "left-out"));
    }
  }

  #failed({details, fatal, networkDetails}) {
    if (/Load(Error|TimeOut)$/i.test(details)) {
      this.#loadFailed(networkDetails?.status ?? 0, networkDetails?.response ?? "");
    } else if (fatal) {
      const lacking = ofCodecs(this.#playlist, (type) => MediaSource.isTypeSupported(type));
      lacking ? this.#listener.failed(lacking) : this.#listener.lost(BROKE_OFF);
    }
  }

  #loadFailed(status, body) {
    clearTimeout(this.#retry);
    this.#hls.stopLoad();
    const failure = ofAnswer(status, body instanceof ArrayBuffer ? new TextDecoder().decode(body) : body);
    const first = this.#failingSince === null;
    const begun = this.#video.readyState > 0;
    this.#failingSince ??= performance.now();
    if (this.#details && (status === 404 || status === 410)) {
      this.#listener.lost(failure);
    } else if (!this.#details || (status >= 400 && status < 500)) {
      this.#listener.failed(failure);
    } else if (begun ? performance.now() - this.#failingSince < OUTAGE_MILLIS : first && status < 400) {
      // An answer that broke off names no cause, but the next one will.
      this.trouble = failure;
      this.#retry = setTimeout(() => this.#hls.startLoad(begun ? this.#video.currentTime : this.#startSeconds), first ? 0 : RETRY_MILLIS);
    } else {
      this.#listener.failed(failure);
    }
  }
}

/** Gives hls.js the multivariant playlist that the page has fetched, since another request would start another viewing. */
function playlistLoader(multivariant) {
  return class extends Hls.DefaultConfig.loader {
    load(context, config, callbacks) {
      if (context.type === "manifest") {
        queueMicrotask(() => callbacks.onSuccess({url: context.url, data: multivariant()}, this.stats, context, null));
      } else {
        super.load(context, config, callbacks);
      }
    }
  };
}

function rate(bitsPerSecond) {
  return bitsPerSecond < 1e6 ? `${Math.round(bitsPerSecond / 1e3)} kbit/s` : `${(bitsPerSecond / 1e6).toFixed(1)} Mbit/s`;
}
