// The twin's answers and the contract between the shell and its views, for the type checker.

/** index.html loads dygraphs as a classic script. */
declare const Dygraph: typeof import("dygraphs").default;
type Dygraph = import("dygraphs").default;

interface Clock {
  paused: boolean;
  speed: number | "max";
  time_s: number;
}

interface DeviceSummary {
  name: string;
  title: string;
  address: number;
  zones: number;
  powered: boolean;
  zones_in_alarm: number;
  eeprom_writes: number;
  eeprom_writes_per_day: number | null;
}

interface EndpointSummary {
  name: string;
  protocol: string;
  station?: { name: string; address: string; state: string; signal: boolean };
  slaves?: { name: string; address: number; state: string }[];
}

interface ProcessSummary {
  name: string;
  value: number;
  max: number;
}

interface Summary {
  devices: DeviceSummary[];
  endpoints: EndpointSummary[];
  process?: ProcessSummary[];
  faults: number;
  findings: number;
}

interface Zone {
  zone: number;
  load: number | null;
  main_setpoint_c: number;
  setpoint_c: number;
  internal_setpoint_c: number;
  actual_c: number | null;
  true_c: number | null;
  output_pct: number;
  current_a: number;
  mode: string;
  ramping: boolean;
  tuning_failed: boolean;
  alarms: string[];
}

interface DeviceState {
  powered: boolean;
  outputs_enabled: boolean;
  system_errors: number;
  contacts: Record<string, boolean>;
  modules: { name: string; state: string }[];
  zones: Zone[];
}

interface Parameter {
  scope: "zone" | "device";
  mnemonic: string;
  unit: string;
  min: number | null;
  max: number | null;
  default: number | null;
  access: "rw" | "r" | "w";
  summary: string;
}

interface ParameterValues {
  device: Record<string, number>;
  zones: Record<string, number[]>;
}

type Quantity = "setpoint_c" | "actual_c" | "true_c" | "output_pct";

interface Trend {
  period_s: number;
  time_s: number[];
  zones: ({ zone: number } & Record<Quantity, (number | null)[]>)[];
}

interface FaultKind {
  name: string;
  summary: string;
  strikes: string;
  settings: { name: string; min: number; max: number; default: number | null }[];
  direction?: string;
  sites?: string[];
}

interface FaultKinds {
  kinds: FaultKind[];
  loads: (string | null)[];
}

interface Fault {
  fault: string;
  at: string;
  until_s: number | null;
  settings: Record<string, number | string>;
}

interface Frame {
  number: number;
  time_s: number;
  endpoint: string;
  request: string;
  request_hex: string;
  reply: string;
  reply_hex: string;
}

interface Finding {
  kind: string;
  endpoint: string;
  count: number;
  message: string;
}

interface LoggedEvent {
  time_s: number;
  source: string;
  text: string;
}

/** What a view is built for, and refreshed with. */
interface Scene {
  device: DeviceSummary;
  summary: Summary;
  clock: Clock;
}

interface View {
  element: HTMLElement;
  /** Fetches and shows what the view needs, and nothing else. */
  refresh(scene: Scene): Promise<void>;
  close?(): void;
}

/** A piece of the page that is built once, and then shows one item after another. */
interface Shower<Item> {
  element: HTMLElement;
  show(item: Item): void;
}
