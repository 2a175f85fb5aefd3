import { computed, effect, signal, untracked } from '@preact/signals';
import { settings } from '../preferences.js';
import { canChooseOutput, isPresent } from './devices.js';
import { inputFault, SoundCard } from './sound-card.js';

/** The rig's audio. It uses the devices that were named, or none: never the system's choice, and never a stand-in. */
class Radio {
  /** Why nothing can be sent, and why nothing is received. */
  readonly outputFault = signal<string | undefined>(undefined);
  readonly inputFault = signal<string | undefined>(undefined);
  onLost = (_reason: string) => {};
  private card: SoundCard | undefined;

  constructor() {
    const choice = computed(() => {
      const { mode, radioIn, radioOut } = settings.value;
      const present = [isPresent('audioinput', radioIn), isPresent('audiooutput', radioOut)];
      return mode === 'radio' && JSON.stringify([radioIn, radioOut, ...present]);
    });
    effect(() => {
      if (choice.value) return untracked(() => this.open());
    });
    effect(() => {
      const { driveDb } = settings.value;
      this.card?.setGain(driveDb);
    });
  }

  async drained(): Promise<void> {
    await this.card?.drained();
  }

  wake(): void {
    if (this.card?.context.state === 'suspended') void this.card.context.resume();
  }

  private open(): () => void {
    const { radioIn, radioOut, driveDb } = settings.value;
    const fault = outputFault(radioOut);
    const card = new SoundCard('radio', fault ? { type: 'none' } : radioOut);
    const close = (reason: string) => {
      if (this.card !== card) return;
      this.card = undefined;
      card.close();
      this.onLost(reason);
      this.outputFault.value = reason;
    };
    this.card = card;
    card.setGain(driveDb);
    // A browser may move a failed output to the default device, so it is closed before that can be heard.
    card.context.addEventListener('error', () => close("the radio's sound output failed; choose it again in Setup"));
    this.outputFault.value = fault ?? "the radio's sound output is opening";
    this.inputFault.value = radioIn ? undefined : "choose the radio's sound input in Setup";
    const lose = (reason: string) => {
      if (this.card === card) this.inputFault.value = reason;
    };
    card.opened().then(
      () => {
        if (this.card === card) this.outputFault.value = fault;
      },
      (error: Error) => close(error.message),
    );
    if (radioIn) {
      card
        .listen(radioIn, () => lose("the radio's sound input was unplugged"))
        .catch((error) => lose(inputFault(error, "the radio's sound input")));
    }
    return () => close("the radio's sound device was changed or unplugged");
  }
}

function outputFault(id: string): string | undefined {
  if (!canChooseOutput) return 'this browser cannot choose a sound output; use Chromium, Chrome or Edge with a rig';
  if (!id) return "choose the radio's sound output in Setup";
  return isPresent('audiooutput', id) ? undefined : "the radio's sound output is not there; plug it in";
}

export const radio = new Radio();
