import {SPEEDS, setSpeed} from "./toolbar.js";

/** Gives the page its shortcuts. `togglePlay` also starts a viewing. */
export function listenToKeys(video, togglePlay) {
  const skip = (seconds) => () => video.controls && (video.currentTime += seconds);
  const faster = () => setSpeed(video, SPEEDS.find((speed) => speed > video.playbackRate) ?? video.playbackRate);
  const slower = () => setSpeed(video, SPEEDS.filter((speed) => speed < video.playbackRate).at(-1) ?? video.playbackRate);
  const anywhere = {
    "k": togglePlay,
    "j": skip(-10),
    "l": skip(10),
    "<": slower,
    ">": faster,
    "m": () => (video.muted = !video.muted),
    "f": () => (document.fullscreenElement ? document.exitFullscreen() : document.fullscreenEnabled && video.requestFullscreen()),
  };
  // A control that has the focus gives these a meaning of its own.
  const unfocused = {...anywhere, " ": togglePlay, "arrowleft": skip(-5), "arrowright": skip(5)};

  document.addEventListener("keydown", (event) => {
    const action = (event.target === document.body ? unfocused : anywhere)[event.key.toLowerCase()];
    if (action && !event.ctrlKey && !event.altKey && !event.metaKey && !event.target.matches("select, input")) {
      event.preventDefault();
      action();
    }
  });
}
