"use strict";

// PrimeFaces shows nothing when the node refuses an action.
window.jQuery?.(document).on("pfAjaxError", (event, answer) => {
  const notices = document.getElementById("notices");
  if (notices && answer.getResponseHeader?.("Content-Type")?.startsWith("application/problem+json")) {
    const alert = document.createElement("p");
    alert.className = "alert";
    alert.setAttribute("role", "alert");
    alert.textContent = JSON.parse(answer.responseText).detail + ".";
    notices.replaceChildren(alert);
    alert.scrollIntoView({block: "nearest"});
  }
});
