// A table of cells, from app/forms/grid.py. A cell is sent when the focus leaves it, if its row has a name and a figure.
export default {
  props: { field: Object, id: String, words: Object, revision: String, isAnswered: Boolean, shared: Object },
  emits: ["entry"],
  data: () => ({ typed: null, isTyping: false }),
  computed: {
    cells() {
      return this.typed ?? JSON.parse(this.field.text);
    },
    columns() {
      return [...this.field.grid.columns, ...this.cells.extra.map((heading) => ({ heading, kind: "extra" }))];
    },
    rows() {
      const { rows } = this.cells;
      const hasRoom = this.field.grid.fixed || (rows.length && !rows.at(-1).some(Boolean));
      return hasRoom ? rows : [...rows, this.columns.map(() => "")];
    },
  },
  watch: {
    revision() {
      if (!this.isTyping && this.isAnswered) this.typed = null;
    },
  },
  methods: {
    change(act) {
      const cells = { rows: this.rows.map((row) => [...row]), extra: [...this.cells.extra] };
      act(cells);
      while (cells.rows.length > JSON.parse(this.field.text).rows.length && !cells.rows.at(-1).some(Boolean)) cells.rows.pop();
      [this.typed, this.isTyping] = [cells, true];
    },
    set(row, column, text) {
      this.change(({ rows }) => {
        if (!column && !rows[row].some(Boolean)) rows[row] = this.columns.map((own) => own.default ?? "");
        rows[row][column] = text;
      });
    },
    send(more = {}) {
      if (!this.isTyping && !more.paste) return;
      this.isTyping = false;
      this.$emit("entry", JSON.stringify({ ...this.cells, ...more }));
    },
    leave(event) {
      const cells = [...event.currentTarget.querySelectorAll("[type=text]")].map((input) => input.value);
      const canStand = cells[0] && cells.slice(1).some(Boolean);
      if (canStand || !event.currentTarget.contains(event.relatedTarget)) this.send();
    },
    paste(event, row, column) {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n\r]/.test(text.replace(/[\r\n]+$/, ""))) return;
      event.preventDefault();
      this.send({ paste: [row, column, text.slice(0, 500_001)] });
    },
    async move(row, column) {
      this.send();
      await this.$nextTick();
      const input = this.$refs.body.rows[row]?.cells[column].querySelector("input");
      input?.focus();
      input?.select();
    },
    clear(row) {
      this.change(({ rows }) => rows[row].fill("", row < this.field.grid.fixed ? 1 : 0));
      this.move(row, 0);
    },
    place(column, chosen) {
      if (chosen === "units") return this.placeUnits(column);
      this.change(({ rows, extra }) => {
        extra.splice(column - this.field.grid.columns.length, 1);
        const { either, whole } = this.field.grid;
        rows.forEach((row, r) => {
          const [text] = row.splice(column, 1);
          const place = chosen === "either" ? (either.columns[r] ?? Math.min(...either.columns)) : chosen;
          if (chosen !== "out" && (text || Number(chosen) === whole)) row[place] = text;
        });
      });
      this.move(0, 0);
    },
    placeUnits(column) {
      this.isTyping = true;
      this.send({ units: column });
      this.move(0, 0);
    },
    isMarked(row, column) {
      return this.field.grid.marked.some(([r, c]) => (r ?? row) === row && (c ?? column) === column);
    },
    nameOf(row) {
      return this.rows[row][0] || `${this.words.row} ${row + 1}`;
    },
    isTicked: (text) => /^(yes|y|oui|o|true|vrai|x|1)$/i.test(text),
  },
  template: `
    <div class="cells">
      <table :aria-labelledby="id + '-label'" :aria-describedby="shared['aria-describedby']">
        <thead>
          <tr>
            <th v-for="(column, c) in columns" scope="col" :class="column.kind">
              {{ column.heading }} <small v-if="column.unit">{{ column.unit }}</small>
              <select v-if="column.kind === 'extra'" :aria-label="words.place + ' ' + column.heading" :key="columns.length"
                      @change="place(c, $event.target.value)">
                <option value="" selected disabled>{{ words.place }}</option>
                <option value="out">{{ words.leave_out }}</option>
                <option v-if="field.grid.either" value="units">{{ field.grid.either.unit_heading }}</option>
                <option v-if="field.grid.either" value="either">{{ field.grid.either.heading }}</option>
                <template v-for="(own, n) in field.grid.columns">
                  <option v-if="n || !field.grid.fixed" :value="n">{{ own.heading }}</option>
                </template>
              </select>
            </th>
            <td></td>
          </tr>
        </thead>
        <tbody ref="body">
          <tr v-for="(row, r) in rows" :key="r" @focusout="leave">
            <td v-for="(column, c) in columns" :class="column.kind">
              <input v-if="column.kind === 'check' && !isMarked(r, c)" type="checkbox" :checked="isTicked(row[c])"
                     :aria-label="nameOf(r) + ', ' + column.heading"
                     @change="set(r, c, $event.target.checked ? 'yes' : ''), send()">
              <input v-else type="text" :value="row[c]" dir="auto" autocomplete="off" maxlength="1000" size="1"
                     :style="column.kind === 'amount' && row[c].length > 10 ? { minWidth: row[c].length + 2 + 'ch' } : null"
                     :readonly="!c && r < field.grid.fixed" :tabindex="!c && r && r < field.grid.fixed ? -1 : null"
                     :placeholder="field.grid.hints[r]?.[c]" :aria-label="nameOf(r) + ', ' + column.heading"
                     :aria-invalid="isMarked(r, c)" :inputmode="['number', 'amount'].includes(column.kind) ? 'decimal' : null"
                     @input="set(r, c, $event.target.value)" @paste="paste($event, r, c)" @save="send()"
                     @keydown.enter.prevent.stop="move(r + 1, c)" @keydown.down.prevent="move(r + 1, c)"
                     @keydown.up.prevent="move(r - 1, c)">
            </td>
            <td>
              <button v-if="r >= field.grid.fixed && row.some(Boolean)" type="button" :title="words.remove"
                      :aria-label="words.remove + ' ' + nameOf(r)" @click="clear(r)">×</button>
            </td>
          </tr>
        </tbody>
      </table>
    </div>`,
};
