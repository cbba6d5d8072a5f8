// Groups of fields, from app/forms/fields.py. Every text is set as text.
import Drop from "drop";
import Grid from "grid";

const MARKS = "●◆▲★"; // on a slider, and on the choices that they stand for
const HOLD_MILLISECONDS = 600; // an answer that is on its way must not pull a slider back

const Field = {
  components: { Drop, Grid },
  props: { field: Object, name: String, words: Object, revision: String, isAnswered: Boolean, address: String },
  emits: ["entry"],
  data: () => ({ typed: null, dragged: null, isTyping: false, MARKS }),
  computed: {
    id() {
      return `${this.name}-${encodeURIComponent(this.field.id)}`;
    },
    shared() {
      const parts = ["unit", "error", "help"].filter((part) => this.field[part]);
      const described = parts.map((part) => `${this.id}-${part}`).join(" ");
      return { "aria-describedby": described || null, "aria-invalid": !!this.field.error };
    },
    text() {
      return this.typed ?? this.field.text;
    },
    direction() {
      return projector.directionOf(this.text);
    },
  },
  watch: {
    // A box that was just reached by Tab is selected. If its figure changes then, typing must still replace it.
    text() {
      const box = this.$el.querySelector(".entry [type=text]:focus");
      if (box && !this.isTyping && box.selectionEnd - box.selectionStart === box.value.length) this.$nextTick(() => box.select());
    },
    revision() {
      if (!this.isTyping && this.dragged === null && this.isAnswered) this.typed = null;
    },
  },
  methods: {
    send(text) {
      this.typed = text;
      this.isTyping = false;
      this.$emit("entry", this.field.id, text);
    },
    type(event) {
      this.typed = event.target.value;
      this.isTyping = true;
    },
    commit() {
      if (this.isTyping) this.send(this.typed);
    },
    drag(event) {
      this.dragged = event.target.valueAsNumber;
      const digits = { useGrouping: false, maximumFractionDigits: 6 };
      this.send(this.dragged.toLocaleString(document.documentElement.lang, digits));
      this.release(this.revision);
    },
    release(revisionAtDrag) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        if (this.$el.querySelector("input:active")) return this.release(revisionAtDrag);
        this.dragged = null;
        if (!this.isTyping && this.revision !== revisionAtDrag) this.typed = null;
      }, HOLD_MILLISECONDS);
    },
    share(level) {
      const { low, high } = this.field.slider;
      return (level - low) / (high - low);
    },
    reset() {
      this.$el.querySelector("input").focus();
      this.typed = this.dragged = null;
      this.$emit("entry", this.field.id, this.words.value);
    },
  },
  template: `
    <div :class="['field', field.kind, { slid: field.slider }]" :data-field="field.id">
      <button v-if="field.kind === 'button'" type="button" v-bind="shared" @click="send('')">{{ field.label }}</button>
      <template v-else>
        <span v-if="['grid', 'choice'].includes(field.kind)" class="label" :id="id + '-label'">{{ field.label }}</span>
        <label v-else :for="id" :id="id + '-label'">{{ field.label }}</label>
        <span v-if="field.tag" class="tag">{{ field.tag }}</span>
        <button v-if="field.can_reset" type="button" class="reset" :aria-describedby="id + '-label'" @click="reset">
          {{ words.reset }}
        </button>
        <select v-if="field.kind === 'select'" :id="id" v-bind="shared" :value="text" @change="send($event.target.value)">
          <option v-for="[value, label] in field.options" :key="value" :value="value">{{ label }}</option>
        </select>
        <div v-else-if="field.kind === 'choice'" class="options" role="group" :aria-labelledby="id + '-label'">
          <button v-for="([value, label], n) in field.options" :key="value" type="button" :aria-pressed="value === text"
                  @click="send(value)">
            <i aria-hidden="true">{{ MARKS[n] }}</i><span>{{ label }}</span>
          </button>
        </div>
        <Grid v-else-if="field.grid" v-bind="{ field, id, words, revision, isAnswered, shared }"
              @entry="(text) => $emit('entry', field.id, text)" />
        <Drop v-else-if="field.accepts" v-bind="{ field, id, words, address, shared }"
              @entry="(text) => $emit('entry', field.id, text)" />
        <input v-else-if="field.kind === 'check'" type="checkbox" :id="id" :checked="!!text"
               @change="send($event.target.checked ? 'yes' : '')">
        <div v-else class="entry">
          <div v-if="field.slider" class="track">
            <input type="range" :aria-label="field.label" v-bind="shared" :aria-valuetext="text"
                   :min="field.slider.low" :max="field.slider.high" :step="field.slider.step"
                   :value="dragged ?? field.slider.value" @input="drag">
            <i v-for="(level, n) in field.slider.marks" aria-hidden="true" :style="{ '--at': share(level) }">{{ MARKS[n] }}</i>
          </div>
          <input type="text" :id="id" v-bind="shared" :value="text" :dir="direction" autocomplete="off" maxlength="1000"
                 :inputmode="field.kind === 'number' ? 'decimal' : null" @input="type" @change="commit" @blur="commit"
                 @save="commit">
        </div>
      </template>
      <p v-if="field.unit" :id="id + '-unit'" class="unit">{{ field.unit }}</p>
      <p v-if="field.error" :id="id + '-error'" class="problem" role="alert">{{ field.error }}</p>
      <p v-if="field.help || field.grid" :id="id + '-help'" class="help">{{ field.help }} {{ field.grid && words.paste }}</p>
    </div>`,
};

export default {
  components: { Field },
  props: { name: String, groups: String, words: Object, locked: Boolean, entries: Number, address: String },
  emits: ["entry", "submit"],
  data: () => ({ opened: {}, sent: 0 }),
  computed: {
    parsed() {
      return JSON.parse(this.groups);
    },
  },
  watch: {
    // A group that is open stays so while it is filled in, and starts afresh when it is next shown.
    parsed(groups) {
      const isOpen = (group) => this.opened[group.id] || (group.starts_open && !(group.id in this.opened));
      const hasError = (group) => group.fields.some((field) => field.error);
      const states = groups.map((group) => [group.id, isOpen(group) || hasError(group) || this.opened[group.id]]);
      this.opened = Object.fromEntries(states.filter(([, state]) => state !== undefined));
    },
  },
  methods: {
    isOpen(group) {
      return !group.is_collapsed || (this.opened[group.id] ?? group.starts_open);
    },
    submit({ target }) {
      if (!target.matches("input[type=text]")) return;
      target.dispatchEvent(new Event("save"));
      this.$emit("submit");
    },
  },
  template: `
    <fieldset class="form" :disabled="locked" role="presentation" @keydown.enter="submit">
      <component :is="group.is_collapsed ? 'details' : 'div'" v-for="group in parsed" :key="group.id" class="group"
                 :data-group="group.id" :open="(group.is_collapsed && isOpen(group)) || null"
                 @toggle="opened[group.id] = $event.target.open">
        <component v-if="group.heading" :is="group.is_collapsed ? 'summary' : 'h2'">{{ group.heading }}</component>
        <template v-if="isOpen(group)">
          <p v-if="group.note" class="note">{{ group.note }}</p>
          <div class="fields">
            <Field v-for="field in group.fields" :key="field.id" :field="field" v-bind="{ name, words, address }"
                   :revision="groups + entries" :isAnswered="(entries ?? 0) >= sent"
                   @entry="(...entry) => $emit('entry', ...entry, ++sent)" />
          </div>
        </template>
      </component>
    </fieldset>`,
};
