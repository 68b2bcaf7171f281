"use strict";

/** For the polls that keep a page up to date. */
const live = {
  /** An update would take the selection or the focus from someone who is using it. */
  isIdle: () => getSelection().isCollapsed && !document.getElementById("sure").open &&
      !document.activeElement.matches(".live :focus-visible"),
  answered: () => {
    document.getElementById("stale").hidden = true;
  },
  failed: (xhr) => {
    const stale = document.getElementById("stale");
    stale.textContent = `${problemOf(xhr) ?? "The node does not answer"}. The figures on this page are old.`;
    stale.hidden = false;
  },
};

/** The clipboard's own interface exists only over HTTPS and on loopback. */
function copy(button) {
  getSelection().selectAllChildren(button.previousElementSibling);
  if (document.execCommand("copy")) {
    getSelection().removeAllRanges();
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  }
}

document.addEventListener("click", (event) => {
  if (event.target.matches("button.copy")) {
    copy(event.target);
  }
});
