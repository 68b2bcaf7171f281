// Why a title does not play, as {heading, cause}.

const HEADINGS = {
  400: "This address is not right",
  401: "This video needs a login",
  403: "You may not watch this video",
  404: "This video was not found",
  410: "This video has changed",
  415: "This video cannot be played in a browser",
  502: "The video's origin has a problem",
  503: "The video is not available just now",
  504: "The video's origin does not answer",
};

const CODECS = [
  [/^(hvc1|hev1)/, "H.265"], [/^avc/, "H.264"], [/^vp09/, "VP9"], [/^av01/, "AV1"],
  [/^opus/i, "Opus"], [/^(mp3|mp4a\.(40\.34|6[9b]))/i, "MP3"], [/^mp4a/, "AAC"],
];

export const BROKE_OFF = {heading: "Playback broke off", cause: "The browser could not go on with this video."};
export const NO_PLAYER = {heading: "This browser cannot play video from here", cause: "It has neither Media Source Extensions nor HLS."};

function sentence(text) {
  return text[0].toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

/** For an HTTP answer, whose body may be a problem of RFC 9457. Status 0 stands for none, or for one cut short. */
export function ofAnswer(status, body) {
  if (status < 400) {
    return {heading: "The connection was lost", cause: "The server does not answer, or its answer broke off."};
  }
  let cause = sentence(detailOf(body) || `the server answered with status ${status}`);
  if (status === 404 && /[?&]t=/.test(location.search)) {
    cause += " A start time goes after #t=, not ?t=.";
  }
  const ended = status === 403 && /\bended\b/.test(cause);
  return {heading: ended ? "This viewing was ended" : HEADINGS[status] ?? "The video cannot be played", cause};
}

function detailOf(body) {
  try {
    return String(JSON.parse(body).detail ?? "");
  } catch {
    return "";
  }
}

/** For those codecs of a multivariant playlist that `canPlay` denies; null if it denies none. */
export function ofCodecs(playlist, canPlay) {
  const lacking = [...playlist.matchAll(/CODECS="([^"]*)"/g)]
      .flatMap((found) => found[1].split(","))
      .filter((codec) => !canPlay(`video/mp4; codecs="${codec}"`))
      .map((codec) => CODECS.find(([pattern]) => pattern.test(codec))?.[1] ?? codec);
  return lacking.length === 0 ? null : {
    heading: "This browser cannot play this video",
    cause: `It has no decoder for ${[...new Set(lacking)].join(" and ")}. Try another browser, or an RTSP player such as VLC.`,
  };
}
