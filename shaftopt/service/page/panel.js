// A card that holds one answer, and always says whether it is the answer to what is typed now.
import { $, fill, html, sentence } from "./dom.js";

export const explain = (error) => (error.place ? `${error.place}: ${error.message}` : sentence(error.message));
export const announce = (text) => ($("#announcer").textContent = text);

export class Panel {
  constructor(card) {
    this.card = card;
    this.banner = html("p", { class: "banner" });
    this.content = html("div", { class: "content" });
    card.prepend(this.banner, this.content);
    this.wait();
  }

  /** Drops any request in hand. A state is "waiting", "stale" or "current". */
  enter(state, message) {
    this.request?.abort();
    this.card.dataset.state = state;
    this.card.setAttribute("aria-busy", state === "waiting");
    this.content.inert = state !== "current";
    this.banner.textContent = message;
  }

  wait() {
    this.enter("waiting", "Working…");
  }

  outdate(advice) {
    this.enter("stale", `${this.content.hasChildNodes() ? "Out of date." : "No answer yet."} ${advice}`);
  }

  show(...children) {
    this.enter("current", "");
    fill(this.content, children);
  }

  /** On a phone the answer lies below its inputs, out of sight. */
  reveal() {
    if (this.card.getBoundingClientRect().top > innerHeight / 2) this.card.scrollIntoView();
  }

  /** Resolves to the view; or to null if it was refused, or overtaken by a newer question. */
  async ask(question, render, onRefusal) {
    this.wait();
    question.card = this.card;
    const { signal } = (this.request = new AbortController());
    try {
      const view = await question.view(signal, (progress) => (this.banner.textContent = progress));
      if (signal.aborted) return null;
      this.show(render(view, question));
      return view;
    } catch (error) {
      if (!signal.aborted) onRefusal(error);
      return null;
    }
  }
}
