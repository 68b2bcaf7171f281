import {playlistUrl} from "./address.js";
import {ofAnswer} from "./failures.js";

const ALIVE_MILLIS = 10000;

/** The value of one of the node's EXT-X-SESSION-DATA tags in a multivariant playlist. */
export function sessionData(playlist, name) {
  return new RegExp(`DATA-ID="org\\.lamina\\.${name}",VALUE="([^"]*)"`).exec(playlist)?.[1];
}

/** The address of a file of the viewing that a multivariant playlist has started. */
export function fileOf(playlist, file) {
  const alive = new URL(sessionData(playlist, "alive"), location.origin + playlistUrl);
  return new URL(file + alive.search, alive).href;
}

/**
 * Tells the node that a viewing goes on while no segment is asked for, and that it is over when `signal` says so, the
 * video ends or the page is left. `refused` gets the failure if the viewing may not go on.
 */
export function keepAlive(playlist, video, signal, refused) {
  let timer = null;
  // If this fails, the node ends the viewing once it has been idle.
  const tell = (what) => fetch(fileOf(playlist, what), {keepalive: true}).catch(() => null);
  const begin = () => {
    timer ??= setInterval(async () => {
      const answer = await tell("alive");
      const body = answer?.status === 403 && await answer.text();
      if (body && timer) {
        refused(ofAnswer(answer.status, body));
      }
    }, ALIVE_MILLIS);
  };
  const end = () => {
    if (timer) {
      clearInterval(timer);
      timer = null;
      tell("end");
    }
  };
  video.addEventListener("play", begin, {signal});
  video.addEventListener("ended", end, {signal});
  window.addEventListener("pagehide", end, {signal});
  signal.addEventListener("abort", end);
  begin();
}
