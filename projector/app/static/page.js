// What the server asks of the browser, and the functions that the charts name.
const projector = {
  // Built as nodes, so that a name is never read as markup.
  tooltip(points) {
    const rows = points.filter((point) => point.data.text);
    if (!rows.length) return "";
    const tip = Object.assign(document.createElement("div"), { className: "tip" });
    const add = (tag, textContent) => tip.appendChild(Object.assign(document.createElement(tag), { textContent }));
    if (rows[0].axisDim === "x") add("b", Math.floor(rows[0].axisValue));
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

  // The rule of report/text/direction.py, for text as it is typed. dir="auto" would go by the first letter alone.
  directionOf(text) {
    const words = text.split(/\s/).map((word) => word.replace(/\P{L}/gu, "")).filter((word) => /\P{Lu}/u.test(word));
    const votes = words.map((word) => (/[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/.test(word) ? 1 : /^\p{Ll}/u.test(word) ? -4 : -1));
    return votes[0] > 0 && votes.reduce((sum, vote) => sum + vote) >= 0 ? "rtl" : "ltr";
  },

  async prepareEditor(htmlId, label) {
    const { Decoration, Direction, EditorView, MatchDecorator, StateEffect, ViewPlugin } = await import("nicegui-codemirror");
    // A line of TOML runs from left to right. Each string and comment in it has a direction of its own.
    const matcher = new MatchDecorator({
      regexp: /"((?:[^"\\]|\\.)*)"|'([^']*)'|#(.*)/g,
      decorate: (add, from, to, match) => {
        const inside = match[1] ?? match[2] ?? match[3];
        if (this.directionOf(inside) === "ltr") return;
        add(from + 1, from + 1 + inside.length, Decoration.mark({ attributes: { dir: "rtl" }, bidiIsolate: Direction.RTL }));
      },
    });
    const plugin = ViewPlugin.define((view) => ({
      marks: matcher.createDeco(view),
      update(change) {
        this.marks = matcher.updateDeco(change, this.marks);
      },
    }));
    const marks = (view) => view.plugin(plugin)?.marks ?? Decoration.none;
    // The cursor moves by the isolated ranges, and the text is drawn by the decorations.
    const extensions = [plugin, EditorView.outerDecorations.of(marks), EditorView.bidiIsolatedRanges.of(marks)];
    this.whenThere(`#${htmlId} .cm-content`, (element) => {
      element.setAttribute("aria-label", label);
      element.tabIndex = 0;
      EditorView.findFromDOM(element).dispatch({ effects: StateEffect.appendConfig.of(extensions) });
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

  // For screens/long_messages.py. The parts go by the same socket, so no later message overtakes them.
  sendInParts() {
    const emit = socket.emit.bind(socket);
    socket.emit = (kind, ...rest) => {
      const whole = ["event", "javascript_response"].includes(kind) ? JSON.stringify(rest[0]) : "";
      if (whole.length < 500_000) return emit(kind, ...rest);
      // A part stays under that length even when it is escaped twice, and never splits a character.
      whole.match(/.{1,100000}/gsu).forEach((part, n, parts) => emitEvent("part", kind, n, parts.length, part));
      return socket;
    };
  },

  // In IndexedDB, since all of localStorage has no room for one file of 5 MB.
  async stored(act) {
    const result = (request) =>
      new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));
    try {
      this.database ??= result(
        Object.assign(indexedDB.open("projector"), {
          onupgradeneeded: ({ target }) => target.result.createObjectStore("unsaved", { keyPath: "tab" }),
        }),
      );
      const transaction = (await this.database).transaction("unsaved", "readwrite");
      const request = act(transaction.objectStore("unsaved"));
      transaction.commit(); // the tab may be about to close
      return await result(request);
    } catch {
      // The storage is full or turned off. The server still has the work.
    }
  },

  remember(entry) {
    this.stored((store) => store.put({ ...entry, tab: TAB_ID, when: Date.now() }));
  },

  forget(tab = TAB_ID) {
    this.stored((store) => store.delete(tab));
    localStorage.removeItem(`unsaved ${tab}`);
  },

  async earlier(liveTabs) {
    // Older versions kept the work in localStorage.
    const keys = Object.keys(localStorage).filter((key) => key.startsWith("unsaved "));
    const entries = [...keys.map((key) => JSON.parse(localStorage[key])), ...((await this.stored((store) => store.getAll())) ?? [])];
    return entries.filter(({ tab }) => !liveTabs.includes(tab)).sort((a, b) => b.when - a.when)[0] ?? null;
  },
};

// A Latin key counts by its letter, wherever it is. For any other, keyCode names the Latin letter that shares the key.
// `code` would not do: it cannot tell Arabic's Shift-Z, which is "~", from Dvorak's punctuation on the same key.
function latinLetter({ key, keyCode }) {
  return /\p{Script=Latin}/u.test(key) ? key.toLowerCase() : { 83: "s", 89: "y", 90: "z" }[keyCode];
}

addEventListener(
  "keydown",
  (event) => {
    // The editor would keep the Tab key for itself, and trap a person who has no mouse.
    if (event.key === "Tab" && event.target.closest?.(".cm-editor")) event.stopPropagation();
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const name = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[latinLetter(event)];
    const screen = document.querySelector(".plan-screen");
    if (!name || !screen || (name !== "save" && event.target.matches?.("input[type=text], .cm-content"))) return;
    event.preventDefault();
    if (event.target.matches?.("input[type=text]")) event.target.dispatchEvent(new Event("save"));
    screen.dispatchEvent(new Event(`shortcut${name}`));
  },
  true,
);

// A file that misses its drop zone would replace the page.
for (const kind of ["dragover", "drop"]) {
  addEventListener(kind, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
