"use strict";

/** The page's one message. The style sheet keeps it in view. */
const notice = {
  clear: () => document.getElementById("notices")?.replaceChildren(),

  /** The kind is success, warning or alert. */
  show(kind, text, link) {
    const box = document.createElement("div");
    box.className = "notice " + kind;
    const words = box.appendChild(document.createElement("p"));
    words.textContent = text;
    if (link) {
      words.append(" ", Object.assign(document.createElement("a"), link));
    }
    const close = box.appendChild(document.createElement("button"));
    Object.assign(close, {type: "button", className: "close", ariaLabel: "Close this message", onclick: notice.clear});
    document.getElementById("notices")?.replaceChildren(box);
  },

  showAt(address, kind, text) {
    sessionStorage.setItem("notice", JSON.stringify([kind, text]));
    location.assign(address);
  },
};

if (sessionStorage.getItem("notice")) {
  notice.show(...JSON.parse(sessionStorage.getItem("notice")));
  sessionStorage.removeItem("notice");
}

/** Puts a question of the node's to the user, and runs the function after a yes. */
function ask({question, consequence, verb}, agreed) {
  const dialog = document.getElementById("sure");
  dialog.querySelector("h2").textContent = question;
  dialog.querySelector("p").textContent = consequence;
  document.getElementById("sure:no").onclick = () => dialog.close();
  Object.assign(document.getElementById("sure:yes"), {
    textContent: verb,
    onclick: () => {
      dialog.close();
      agreed();
    },
  });
  dialog.showModal();
}

/** The node's reason for refusing a request, if it has given one. */
function problemOf(xhr) {
  const given = xhr.getResponseHeader("Content-Type")?.startsWith("application/problem+json");
  return given ? JSON.parse(xhr.responseText).detail : null;
}
