// The page's own address. Its path and query are the title's; only the fragment is the player's.

const PREFIX = "/watch/";
const NUMBER = "\\d+(?:\\.\\d+)?";
const WITH_COLONS = new RegExp(`^(?:(?:(\\d+):)?(\\d+):)?(${NUMBER})$`);
const WITH_UNITS = new RegExp(`^(?=.)(?:(${NUMBER})h)?(?:(${NUMBER})m(?:in)?)?(?:(${NUMBER})(?:s|sec)?)?$`);
const DATE = /^(\d{4})-?(\d\d)-?(\d\d)[t_]?(\d\d):?(\d\d)(?::?(\d\d(?:\.\d+)?))?(z|[+-]\d\d:?\d\d)?$/;

const title = location.pathname.slice(PREFIX.length);

export const playlistUrl = `/hls/${title}/index.m3u8${location.search}`;

/** The origin's name and the path's parts. A signature and the query, which may hold a token, are left out. */
export const names = title.split("/").filter((part) => part && !part.startsWith("_signed.")).map(readable);

function readable(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * The place that "#t=" names: {seconds} from the start, or {clock} in milliseconds since 1970; either may have
 * {until}, as in W3C Media Fragments. It is {unreadable} if it is no time, and null if there is none.
 */
export function startPlace() {
  const typed = readable(/[#&]t=([^&]*)/i.exec(location.hash)?.[1] ?? "");
  if (!typed) {
    return null;
  }
  const [from, to = ""] = typed.toLowerCase().replace(/\s|^(npt|clock):/g, "").split(",");
  const clock = clockOf(from);
  if (Number.isFinite(clock)) {
    return {clock, until: clockOf(to)};
  }
  const seconds = secondsOf(from || "0");
  return Number.isFinite(seconds) ? {seconds, until: secondsOf(to)} : {unreadable: typed};
}

function secondsOf(text) {
  const parts = WITH_COLONS.exec(text) ?? WITH_UNITS.exec(text);
  return parts ? parts.slice(1).reduce((sum, part) => 60 * sum + Number(part ?? 0), 0) : NaN;
}

/** A time with no zone is the browser's. */
function clockOf(text) {
  const [, year, month, day, hour, minute, second = "00", zone = ""] = DATE.exec(text) ?? [];
  const offset = zone.toUpperCase().replace(/(\d\d):?(\d\d)/, "$1:$2");
  return year ? Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${offset}`) : NaN;
}

export function minutesAndSeconds(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const twoDigits = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(rest)}`;
}

/** This page's address, starting at a place or, for null, at none. */
export function linkTo(place) {
  const page = location.origin + location.pathname + location.search;
  if (place?.clock) {
    return `${page}#t=${new Date(place.clock).toISOString().replace(/\.\d+/, "")}`;
  }
  return place?.seconds >= 1 ? `${page}#t=${minutesAndSeconds(place.seconds)}` : page;
}
