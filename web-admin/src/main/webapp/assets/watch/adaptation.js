/** The share of the link that a variant may take: to stay on it, and to move up to it. */
const STAY = 0.95;
const RISE = 0.8;
const SAMPLES = 3;
const CHECK_MILLIS = 100;

/** A download that has lasted so long tells the link's rate by itself. */
const TELLING_MILLIS = 400;

/** A miss that takes this many times its own length to arrive cannot be played as it comes. */
const LATE = 1.3;

/**
 * Chooses the variant, as the `abrController` of hls.js. The library's own counts the wait for an origin against
 * the link, so a miss that arrives in real time sends it to the lowest variant. This one starts at the highest, and
 * times only the bodies of hits.
 */
export class Adaptation {
  #hls;
  #timer;
  #samples = [];

  constructor(hls) {
    this.#hls = hls;
    hls.on(Hls.Events.FRAG_LOADING, (event, {frag}) => this.#watch(frag));
    hls.on(Hls.Events.FRAG_LOADED, (event, {frag, networkDetails}) => this.#loaded(frag, networkDetails));
  }

  get nextAutoLevel() {
    return this.#levelFor(this.#bitsPerSecond());
  }

  /** hls.js asks for another variant after any error, but all have the same origin. */
  set nextAutoLevel(ignored) {}

  clearTimer() {
    clearInterval(this.#timer);
  }

  destroy() {
    this.clearTimer();
  }

  #levelFor(bitsPerSecond) {
    const {levels, loadLevel, media} = this.#hls;
    const speed = media?.playbackRate || 1;
    const fitting = levels.filter((level, index) => level.bitrate * speed <= bitsPerSecond * (index > loadLevel ? RISE : STAY));
    return Math.max(0, fitting.length - 1);
  }

  #bitsPerSecond() {
    const sum = (field) => this.#samples.reduce((total, sample) => total + sample[field], 0);
    const last = this.#samples.at(-1);
    return !last ? Infinity : Math.min(8000 * sum("bytes") / sum("millis"), last.millis >= TELLING_MILLIS ? 8000 * last.bytes / last.millis : Infinity);
  }

  #sample(bytes, millis) {
    this.#samples = [...this.#samples, {bytes, millis: Math.max(1, millis)}].slice(-SAMPLES);
  }

  #loaded(frag, request) {
    if (!isMedia(frag)) {
      return;
    }
    this.clearTimer();
    const {loaded, loading} = frag.stats;
    const millis = loading.end - loading.first;
    const hit = request?.getResponseHeader("Lamina-Cache") !== "miss";
    if (loaded > 0 && (hit || millis > LATE * 1000 * frag.duration || 8000 * loaded / millis > this.#bitsPerSecond())) {
      this.#sample(loaded, millis);
    }
  }

  #watch(frag) {
    if (isMedia(frag)) {
      this.clearTimer();
      this.#timer = setInterval(() => this.#giveUpIfSlow(frag), CHECK_MILLIS);
    }
  }

  /** Drops a segment of known length that would come too late, if a lower variant's segment would be here well before it. */
  #giveUpIfSlow(frag) {
    const hls = this.#hls;
    const {total, loaded, loading, aborted} = frag.stats;
    const millis = performance.now() - loading.first;
    if (!hls.autoLevelEnabled || aborted || !loaded || loaded >= total || millis < TELLING_MILLIS) {
      return;
    }
    const lower = this.#levelFor(8000 * loaded / millis);
    const lowerBytes = total * hls.levels[lower].bitrate / hls.levels[frag.level].bitrate;
    const millisLeft = (total - loaded) * millis / loaded;
    const millisBuffered = 1000 * (hls.mainForwardBufferInfo?.len ?? 0) / (hls.media?.playbackRate || 1);
    if (millisLeft > millisBuffered && lowerBytes < 0.8 * (total - loaded)) {
      this.clearTimer();
      this.#sample(loaded, millis);
      hls.nextLoadLevel = lower;
      frag.abortRequests();
      hls.trigger(Hls.Events.FRAG_LOAD_EMERGENCY_ABORTED, {frag, part: null, stats: frag.stats});
    }
  }
}

function isMedia(frag) {
  return frag.type === "main" && frag.sn !== "initSegment";
}
