"use strict";

/** For the polls that keep a page up to date. */
const live = {
  /** An update would take the selection or the focus from someone who is using it. */
  isIdle: () => getSelection().isCollapsed && !document.activeElement.matches(".live :focus-visible"),
  answered: (yes) => {
    document.getElementById("stale").hidden = yes;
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

/** The answer to a long form stands at the top of its page. */
function showNotices() {
  scrollTo(0, 0);
}
