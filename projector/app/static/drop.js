// A place to drop files, from app/screens/uploads.py. The browser keeps them for another try; the server does not.
export default {
  props: { address: String, accept: String, files: Number, bytes: Number, words: Object },
  data: () => ({ chosen: [], error: "", share: null, isWorking: false, isOver: false }),
  methods: {
    choose(list) {
      this.isOver = false;
      this.chosen = [...list];
      this.$refs.input.value = "";
      if (this.chosen.length) this.send();
    },
    send() {
      const size = this.chosen.reduce((sum, file) => sum + file.size, 0);
      this.error = this.chosen.length > this.files || size > this.bytes ? this.words.too_much : "";
      if (this.error || this.isWorking) return;
      const form = new FormData();
      for (const file of this.chosen) form.append("file", file);
      const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
      request.upload.onprogress = ({ loaded, total }) => (this.share = loaded < total ? loaded / total : null);
      request.onloadend = () => {
        this.isWorking = false;
        this.error = request.status === 200 ? (request.response.error ?? "") : this.words.failed;
      };
      request.open("POST", `${window.path_prefix}/${this.address}`);
      request.send(form);
      this.isWorking = true;
    },
  },
  template: `
    <div class="drop">
      <label :class="{ over: isOver }" @dragover.prevent="isOver = true" @dragleave="isOver = false"
             @drop.prevent="choose($event.dataTransfer.files)">
        <input ref="input" type="file" :accept="accept" :multiple="files > 1" @change="choose($event.target.files)">
        <b>{{ words.label }}</b>
        <span>{{ words.limits }}</span>
      </label>
      <progress v-if="isWorking" :aria-label="words.working" v-bind="share === null ? {} : { value: share }"></progress>
      <p class="problem" role="alert">{{ error }}</p>
      <button v-if="error" type="button" @click="send">{{ words.again }}</button>
    </div>`,
};
