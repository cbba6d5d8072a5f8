// A place to drop files, for app/screens/uploads.py. The browser keeps them for another try; the server does not.
export default {
  props: { field: Object, id: String, address: String, words: Object, shared: Object },
  emits: ["entry"],
  data: () => ({ chosen: [], error: "", share: null, isWorking: false, isOver: false }),
  methods: {
    choose(list) {
      this.isOver = false;
      this.chosen = [...list];
      this.$refs.input.value = "";
      if (this.chosen.length) this.send();
    },
    send() {
      const { files, bytes, too_much } = this.field.accepts;
      const size = this.chosen.reduce((sum, file) => sum + file.size, 0);
      this.error = this.chosen.length > files || size > bytes ? too_much : "";
      if (this.error || this.isWorking) return;
      const form = new FormData();
      for (const file of this.chosen) form.append("file", file);
      const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
      request.upload.onprogress = ({ loaded, total }) => (this.share = loaded < total ? loaded / total : null);
      request.onloadend = () => {
        this.isWorking = false;
        this.error = request.status === 200 ? (request.response.error ?? "") : this.words.failed;
      };
      request.open("POST", `${window.path_prefix}/${this.address}/${encodeURIComponent(this.field.id)}`);
      request.send(form);
      this.isWorking = true;
    },
    remove() {
      this.error = "";
      this.$refs.input.focus();
      this.$emit("entry", this.words.value);
    },
  },
  template: `
    <button v-if="field.text" type="button" class="reset" :aria-describedby="id + '-label'" @click="remove">
      {{ words.remove }}
    </button>
    <div class="drop">
      <div :class="['zone', { over: isOver, filled: field.text }]" @click.self="$refs.input.click()"
           @dragover.prevent="isOver = true" @dragleave="isOver = false" @drop.prevent="choose($event.dataTransfer.files)">
        <input ref="input" type="file" :id="id" v-bind="shared" :accept="field.accepts.suffixes"
               :multiple="field.accepts.files > 1" @change="choose($event.target.files)">
        <b dir="auto">{{ field.text || field.accepts.invitation }}</b>
        <span>{{ field.text ? field.accepts.invitation : field.accepts.limits }}</span>
      </div>
      <progress v-if="isWorking" :aria-label="words.working" v-bind="share === null ? {} : { value: share }"></progress>
      <p class="problem" role="alert">{{ error }}</p>
      <button v-if="error" type="button" @click="send">{{ words.again }}</button>
    </div>`,
};
