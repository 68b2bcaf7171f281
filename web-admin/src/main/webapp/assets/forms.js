"use strict";

/** What a user has typed or chosen and not saved. An action may render its form anew. */
const edits = {
  controls: () => [...document.querySelectorAll("main form[method=post] :is(input, select, textarea)")]
      .filter((control) => !["hidden", "file"].includes(control.type)),
  isTick: (control) => control.type === "checkbox" || control.type === "radio",
  key: (control) => control.name + (edits.isTick(control) ? "=" + control.value : ""),

  isEdited(control) {
    if (control.options) {
      return control.selectedIndex !== Math.max(0, [...control.options].findIndex((option) => option.defaultSelected));
    }
    return edits.isTick(control) ? control.checked !== control.defaultChecked : control.value !== control.defaultValue;
  },

  note: (wanted) => new Map(edits.controls().filter(edits.isEdited).filter(wanted).map((control) => [edits.key(control), control])),

  restore(noted) {
    for (const control of edits.controls()) {
      const old = noted.get(edits.key(control));
      if (!old || old === control) {
        continue;
      }
      if (!edits.isTick(control)) {
        if (!control.options || [...control.options].some((option) => option.value === old.value)) {
          control.value = old.value;
        }
      } else {
        control.checked = old.checked;
        // PrimeFaces hides the input, and draws a box of its own.
        const box = $(control).closest(".ui-chkbox").find(".ui-chkbox-box").toggleClass("ui-state-active", old.checked);
        box.children().toggleClass("ui-icon-check", old.checked).toggleClass("ui-icon-blank", !old.checked);
      }
    }
  },
};

// A browser gives Enter to a form's first button, whatever that does. Here it goes to the button
// of the class "default" in the field's form, or in the field's part of the class "subform".
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("select, input:not([type=file])")) {
    return;
  }
  const partOf = (element) => element.closest(".subform, form");
  const part = partOf(event.target);
  const button = [...(part?.querySelectorAll("button.default") ?? [])].find((one) => partOf(one) === part);
  if (button) {
    event.preventDefault();
    // PrimeFaces would tick a checkbox of a list.
    event.stopPropagation();
    button.click();
  }
}, {capture: true});
