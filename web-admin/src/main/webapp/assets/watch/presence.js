import {playlistUrl} from "./address.js";
import {ofAnswer} from "./failures.js";

const ALIVE_MILLIS = 10000;

/** The value of one of the node's EXT-X-SESSION-DATA tags in a multivariant playlist. */
export function sessionData(playlist, name) {
  return new RegExp(`DATA-ID="org\\.lamina\\.${name}",VALUE="([^"]*)"`).exec(playlist)?.[1];
}

/** Tells the node that a viewing goes on while no segment is asked for, and when it is over. */
export class Presence {
  #playlist;
  #refused;
  #timer = null;

  /** `refused` gets the failure if the viewing may not go on. */
  constructor(playlist, refused) {
    this.#playlist = playlist;
    this.#refused = refused;
  }

  begin() {
    this.#timer ??= setInterval(async () => {
      const answer = await this.#tell("alive");
      const body = answer?.status === 403 && await answer.text();
      if (body && this.#timer) {
        this.#refused(ofAnswer(answer.status, body));
      }
    }, ALIVE_MILLIS);
  }

  end() {
    if (this.#timer) {
      clearInterval(this.#timer);
      this.#timer = null;
      this.#tell("end");
    }
  }

  /** If this fails, the node ends the viewing when it has been idle. */
  #tell(what) {
    const address = sessionData(this.#playlist, what);
    return address && fetch(new URL(address, location.origin + playlistUrl), {keepalive: true}).catch(() => null);
  }
}
