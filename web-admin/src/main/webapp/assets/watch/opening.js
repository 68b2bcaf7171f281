// Runs before hls.js and the other modules have loaded, so that the node and the origin work meanwhile.

import {playlistUrl} from "./address.js";

export const framed = window.top !== window;

// A page that embeds a title must not start a viewing for each of its visitors.
let early = framed ? null : ask(playlistUrl);

/** Starts a viewing, and gives the answer with its multivariant playlist. */
export function openViewing() {
  const answer = early ?? ask(playlistUrl);
  early = null;
  return answer;
}

/** Gives {status, text}. Status 0 stands for no answer, or for one cut short. */
export async function ask(url) {
  try {
    const answer = await fetch(url);
    return {status: answer.status, text: await answer.text()};
  } catch {
    return {status: 0, text: ""};
  }
}
