const PITCH_HZ = 880;
const BEEPS_HZ = 2;
const VOLUME = 0.3;

/** Starts an endless beeping, and returns its volume, which is 0. */
function startBeeps(context: AudioContext): AudioParam {
  const tone = new OscillatorNode(context, { type: "square", frequency: PITCH_HZ });
  const rhythm = new OscillatorNode(context, { type: "square", frequency: BEEPS_HZ });
  // The rhythm swings this gain between 0 and 1.
  const gate = new GainNode(context, { gain: 0.5 });
  rhythm.connect(new GainNode(context, { gain: 0.5 })).connect(gate.gain);
  const volume = new GainNode(context, { gain: 0 });
  tone.connect(gate).connect(volume).connect(context.destination);
  tone.start();
  rhythm.start();
  return volume.gain;
}

/** Beeps with no timer, since a browser slows the timers of a page in the background. */
export class Siren {
  private context: AudioContext | undefined;
  private volume: AudioParam | undefined;

  /** `onChange` is told when `canSound` changes. */
  constructor(private readonly onChange: () => void) {}

  get canSound(): boolean {
    return this.context?.state === "running";
  }

  /** A browser allows this only once the user has touched the page. */
  wake(): void {
    if (this.context === undefined) {
      this.context = new AudioContext();
      this.context.addEventListener("statechange", this.onChange);
      this.volume = startBeeps(this.context);
    }
    this.context.resume().then(this.onChange);
  }

  sound(isOn: boolean): void {
    if (this.volume) this.volume.value = isOn ? VOLUME : 0;
  }
}
