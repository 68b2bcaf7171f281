"use strict";

// Takes every button's request to one end: a message, a question, or the part of the page that the
// button opens. The node's side is in Notices, Confirmation and ActionReceipt.

const PATIENCE_MILLIS = 30000;

const sendRequest = window.PrimeFaces?.ajax.Request.handle;
if (sendRequest) {
  PrimeFaces.ajax.minLoadAnimation = 0;
  PrimeFaces.ajax.Request.handle = (request, behaviour) => {
    const source = typeof request.source === "string" ? document.getElementById(request.source) : request.source;
    return source?.matches?.("button") && !behaviour ? act(source, request, []) : sendRequest(request, behaviour);
  };
}

function act(button, request, params) {
  const form = button.form?.id;
  const refuse = (reason, link) => {
    const lead = button.matches(".ui-button-outlined") ? "Not done" : "Not saved";
    notice.show("alert", `${lead}. ${reason[0].toUpperCase()}${reason.slice(1)}${reason.endsWith(".") ? "" : "."}`, link);
  };
  let unsaved = new Map();
  notice.clear();
  return sendRequest({...request, timeout: request.timeout || PATIENCE_MILLIS}, {
    params,

    /** Returns true to leave the page as it is. */
    onsuccess(xml) {
      const answer = JSON.parse(xml?.querySelector("extension[type=args]")?.textContent ?? "{}");
      const redirect = xml?.querySelector("redirect")?.getAttribute("url");
      if (redirect?.startsWith("/login.xhtml")) {
        refuse("You are no longer logged in", {href: redirect, textContent: "Log in again"});
      } else if (redirect) {
        return false;
      } else if (!xml || xml.querySelector("error")) {
        refuse("The node failed; its log has the cause. Open the page again to see whether anything has changed");
      } else if (!answer.acted && !answer.validationFailed) {
        refuse("Your role no longer allows this, or what it concerns is gone", {href: location.pathname + location.search, textContent: "Open the page again"});
      } else if (answer.question) {
        ask(answer, () => act(button, request, [{name: "confirmed", value: answer.token}]));
      } else if (answer.next) {
        notice.showAt(answer.next, answer.kind, answer.notice);
      } else {
        // The node renders a refused form with what was typed, except for its passwords.
        const refused = answer.kind === "refusal" || !answer.acted;
        unsaved = edits.note((control) => control.form.id === form
            ? refused && control.type === "password"
            : !button.matches(".opens-form"));
        return false;
      }
      return true;
    },

    onerror(xhr) {
      // PrimeFaces leaves the button spinning when no answer has come.
      const widget = PrimeFaces.getWidgetById(button.id);
      if (widget) {
        PrimeFaces.buttonEndAjaxDisabled(widget, widget.jq);
      }
      refuse(problemOf(xhr) ?? "The node did not answer, though the request may have reached it. This page is as you left it: try again");
    },

    oncomplete(xhr, status, answer) {
      edits.restore(unsaved);
      if (answer?.kind === "refusal") {
        refuse(answer.notice);
      } else if (answer?.kind) {
        notice.show(answer.kind, answer.notice);
      } else if (answer?.validationFailed) {
        refuse("Something that you have chosen is no longer there. Check the form");
      }
    },
  });
}

// Sent as a plain form, a Log out that fails would leave the page, and pass for one that worked.
document.getElementById("account")?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const request = {method: "POST", redirect: "manual", signal: AbortSignal.timeout(PATIENCE_MILLIS)};
  const answer = await fetch(event.target.action, request).catch(() => null);
  if (answer?.type === "opaqueredirect") {
    location.assign("/login.xhtml");
  } else {
    notice.show("alert", `Not done. The node ${answer ? "failed" : "did not answer"}, and you may still be logged in: try again.`);
  }
});
