import type { InputReport, Reply, Request, Result } from './protocol.js';
import type { State } from './state.js';

export interface Listener {
  onReport(report: InputReport): void;
  onResult(result: Result): void;
  onSaved(result: Result): void;
  onBusy(isBusy: boolean): void;
}

/** Keeps the worker on the newest state: one request runs at a time, and states in between are dropped. */
export class Analyser {
  readonly #worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  #waiting: State | undefined;
  #waitingSave: State | undefined;
  #last: Request | undefined;
  #isBusy = false;

  constructor(readonly listener: Listener) {
    this.#worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      if ('report' in data) listener.onReport(data.report);
      else this.#finish(data.result);
    });
    this.#worker.addEventListener('error', ({ message = 'the worker did not load' }) => {
      const failure = { name: 'Error', message };
      this.#finish({ text: '', failure, refusal: failure });
    });
  }

  analyse(state: State): void {
    this.#waiting = state;
    this.#advance();
  }

  save(state: State): void {
    this.#waitingSave = state;
    this.#advance();
  }

  #finish(result: Result): void {
    if (this.#last?.saves) this.listener.onSaved(result);
    else this.listener.onResult(result);
    this.#isBusy = false;
    this.#advance();
  }

  #advance(): void {
    if (this.#isBusy) return;
    const state = this.#waiting ?? this.#waitingSave;
    this.#isBusy = !!state;
    this.listener.onBusy(this.#isBusy);
    if (!state) return;
    const saves = !this.#waiting;
    if (saves) this.#waitingSave = undefined;
    this.#waiting = undefined;
    const isNewInput = (['source', 'format', 'embedded'] as const).some(
      (key) => state[key] !== this.#last?.[key],
    );
    this.#last = { ...state, isNewInput, saves };
    this.#worker.postMessage(this.#last);
  }
}
