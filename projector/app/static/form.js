// Groups of fields, from app/forms/fields.py. Every text is set as text.
const HOLD_MILLISECONDS = 600; // an answer that is on its way must not pull a slider back

const Field = {
  props: { field: Object, name: String, words: Object, revision: String },
  emits: ["entry"],
  data: () => ({ typed: null, dragged: null, isTyping: false }),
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
    revision() {
      if (!this.isTyping && this.dragged === null) this.typed = null;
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
        <label :for="id" :id="id + '-label'">{{ field.label }}</label>
        <span v-if="field.tag" class="tag">{{ field.tag }}</span>
        <button v-if="field.can_reset" type="button" class="reset" :aria-describedby="id + '-label'" @click="reset">
          {{ words.reset }}
        </button>
        <select v-if="field.kind === 'select'" :id="id" v-bind="shared" :value="text" @change="send($event.target.value)">
          <option v-for="[value, label] in field.options" :key="value" :value="value">{{ label }}</option>
        </select>
        <input v-else-if="field.kind === 'check'" type="checkbox" :id="id" :checked="!!text"
               @change="send($event.target.checked ? 'yes' : '')">
        <div v-else class="entry">
          <input v-if="field.slider" type="range" :aria-label="field.label" v-bind="shared" :aria-valuetext="text"
                 :min="field.slider.low" :max="field.slider.high" :step="field.slider.step"
                 :value="dragged ?? field.slider.value" @input="drag">
          <input type="text" :id="id" v-bind="shared" :value="text" :dir="direction" autocomplete="off" maxlength="1000"
                 :inputmode="field.kind === 'number' ? 'decimal' : null" @input="type" @change="commit" @blur="commit">
        </div>
      </template>
      <p v-if="field.unit" :id="id + '-unit'" class="unit">{{ field.unit }}</p>
      <p v-if="field.error" :id="id + '-error'" class="problem">{{ field.error }}</p>
      <p v-if="field.help" :id="id + '-help'" class="help">{{ field.help }}</p>
    </div>`,
};

export default {
  components: { Field },
  props: { name: String, groups: String, words: Object, locked: Boolean, entries: Number },
  emits: ["entry"],
  data: () => ({ opened: {} }),
  computed: {
    parsed() {
      return JSON.parse(this.groups);
    },
  },
  methods: {
    isOpen(group) {
      return !group.is_collapsed || this.opened[group.id];
    },
    hasError(group) {
      return group.fields.some((field) => field.error);
    },
  },
  template: `
    <fieldset class="form" :disabled="locked" role="presentation">
      <component :is="group.is_collapsed ? 'details' : 'div'" v-for="group in parsed" :key="group.id" class="group"
                 :data-group="group.id" :open="(group.is_collapsed && (opened[group.id] || hasError(group))) || null"
                 @toggle="opened[group.id] = $event.target.open">
        <component v-if="group.heading" :is="group.is_collapsed ? 'summary' : 'h2'">{{ group.heading }}</component>
        <template v-if="isOpen(group)">
          <p v-if="group.note" class="note">{{ group.note }}</p>
          <div class="fields">
            <Field v-for="field in group.fields" :key="field.id" :field="field" :name="name" :words="words"
                   :revision="groups + entries" @entry="(...entry) => $emit('entry', ...entry)" />
          </div>
        </template>
      </component>
    </fieldset>`,
};
