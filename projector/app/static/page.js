// What the server asks of the browser, and the functions that the charts name.
const projector = {
  // Built as nodes, so that a name is never read as markup.
  tooltip(points) {
    const rows = points.filter((point) => point.data.text);
    if (!rows.length) return "";
    const tip = Object.assign(document.createElement("div"), { className: "tip" });
    const add = (tag, textContent) => tip.appendChild(Object.assign(document.createElement(tag), { textContent }));
    add("b", Math.floor(rows[0].axisValue));
    for (const row of rows) add("div", row.data.text).style.borderLeftColor = row.color;
    return tip;
  },

  axisNumber(value) {
    const notation = Math.abs(value) >= 10000 ? "compact" : "standard";
    return new Intl.NumberFormat(document.documentElement.lang, { notation, maximumSignificantDigits: 5 }).format(value);
  },

  speak(language, ...whenLost) {
    document.documentElement.lang = language;
    document.querySelectorAll("#popup span").forEach((span, n) => (span.textContent = whenLost[n]));
  },

  whenThere(selector, act, tries = 200) {
    const element = document.querySelector(selector);
    if (element) act(element);
    else if (tries) setTimeout(() => this.whenThere(selector, act, tries - 1), 50);
  },

  focus(selector) {
    this.whenThere(selector, (element) => element.focus());
  },

  nameEditor(label) {
    this.whenThere(".cm-content", (element) => {
      element.setAttribute("aria-label", label);
      element.tabIndex = 0;
    });
  },

  markLines(id, marks) {
    this.whenThere(".cm-content", () => {
      const component = getElement(id);
      const text = component?.editor?.state.doc;
      if (!text) return;
      const decorations = marks
        .filter(([line]) => line <= text.lines)
        .flatMap(([line, message]) => [
          { kind: "line", line, class: "bad-line" },
          // Positions count characters as Python does.
          { kind: "widget", position: [...text.sliceString(0, text.line(line).to)].length, text: message, class: "line-problem" },
        ]);
      component.setDecorations(decorations);
    });
  },

  remember(entry) {
    try {
      localStorage.setItem(`unsaved ${TAB_ID}`, JSON.stringify({ ...entry, tab: TAB_ID, when: Date.now() }));
    } catch {
      // The storage is full or turned off. The server still has the work.
    }
  },

  forget(tab = TAB_ID) {
    localStorage.removeItem(`unsaved ${tab}`);
  },

  earlier(liveTabs) {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith("unsaved "));
    const entries = keys.map((key) => JSON.parse(localStorage[key])).filter(({ tab }) => !liveTabs.includes(tab));
    return entries.sort((a, b) => b.when - a.when)[0] ?? null;
  },
};

addEventListener(
  "keydown",
  (event) => {
    // The editor would keep the Tab key for itself, and trap a person who has no mouse.
    if (event.key === "Tab" && event.target.closest?.(".cm-editor")) event.stopPropagation();
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const name = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
    const screen = document.querySelector(".plan-screen");
    if (!name || !screen || (name !== "save" && event.target.matches?.("input[type=text], .cm-content"))) return;
    event.preventDefault();
    if (event.target.matches?.("input[type=text]")) event.target.dispatchEvent(new Event("change"));
    screen.dispatchEvent(new Event(`shortcut${name}`));
  },
  true,
);

// A file that misses its drop zone would replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
