// The reader's place and choices, kept in the address: #health?population=CA&forecast.age=0

const address = {
  place: "",
  choices: new URLSearchParams(),

  // A plain link to a section keeps the choices that were made.
  read() {
    const [place, ...query] = location.hash.slice(1).split("?");
    this.place = place;
    if (query.length) this.choices = new URLSearchParams(query.join("?"));
    this.write();
  },

  choose(key, value, place) {
    this.choices.set(key, value);
    this.place = place;
    this.write();
  },

  write() {
    const query = this.choices.toString();
    if (query) history.replaceState(null, "", `${location.href.split("#")[0]}#${this.place}?${query}`);
  },
};
