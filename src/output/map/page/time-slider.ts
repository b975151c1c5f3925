import { html } from './dom.js';

const FRAME_MS = 450;

export class TimeSlider {
  readonly element: HTMLElement;
  readonly #input: HTMLInputElement;
  readonly #label = html('output');
  readonly #button = html('button', { type: 'button', class: 'play' }, 'Play');
  #timer: number | undefined;

  constructor(
    private readonly names: string[],
    private readonly onStep: () => void,
  ) {
    this.#input = html('input', { type: 'range', min: 0, max: names.length - 1, 'aria-label': 'Time step' });
    this.#input.addEventListener('input', () => {
      this.pause();
      this.#moveTo(this.step);
    });
    this.#button.addEventListener('click', () => (this.#timer === undefined ? this.#play() : this.pause()));
    this.element = html('div', { class: 'slider' }, this.#button, this.#input, this.#label);
  }

  get step(): number {
    return Number(this.#input.value);
  }

  /** Moves the slider without telling anyone. */
  set step(step: number) {
    this.#input.value = String(step);
    this.#input.setAttribute('aria-valuetext', this.names[step]);
    this.#label.textContent = this.names[step];
  }

  pause(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#button.textContent = 'Play';
  }

  #play(): void {
    const advance = () => this.#moveTo((this.step + 1) % this.names.length);
    this.#timer = setInterval(advance, FRAME_MS);
    this.#button.textContent = 'Pause';
    advance();
  }

  #moveTo(step: number): void {
    this.step = step;
    this.onStep();
  }
}
