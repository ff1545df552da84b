// The parts of the API's replies that the page reads. openapi.yaml describes them in full.
declare namespace Api {
  type Numbers = (number | null)[];
  type Interval = [number, number];
  type Time = string | number;

  interface Estimate {
    estimate: number | null;
    std_error?: number | null;
    interval: Interval | null;
    bootstrap_interval?: Interval | null;
    fixed?: true;
    reason?: string;
    per_time?: Estimate & { unit: string };
    long_run?: Estimate;
  }
  interface Row {
    at: Time;
    index: number;
  }
  interface Mean {
    intercept?: Estimate;
    slope?: Estimate;
    curvature?: Estimate;
    season?: Record<string, Estimate>;
    weekdays?: Record<string, Estimate>;
    weekend?: Record<string, Estimate>;
    regressors?: Record<string, Estimate>;
    shifts?: (Row & Estimate)[];
  }
  interface Test {
    null: string;
    wald_p: number | null;
    lr_p: number | null;
    probability?: number | null;
    reject: boolean | null;
  }
  interface Mode {
    parameters: Record<string, number>;
    log_likelihood: number;
  }
  interface Profile {
    d: number[];
    log_likelihood: Numbers;
    intervals: Interval[];
    cutoff: number | null;
  }
  interface Surface {
    x_parameter: string;
    y_parameter: string;
    x: number[];
    y: number[];
    log_likelihood: Numbers[];
  }
  interface Diagnostics {
    acf: Numbers;
    acf_limit: number;
    ljung_box: { p_value: number | null };
    shapiro_wilk?: { p_value: number | null };
    jarque_bera?: { p_value: number | null };
  }
  interface Spectrum {
    frequency: number[];
    periodogram: Numbers;
    fitted: Numbers;
  }
  interface Model {
    p: number;
    q: number;
    trend: string;
    method: string;
    transform?: string;
    lambda?: number;
    variance?: string;
    distribution?: string;
    weekdays?: boolean;
    weekend_harmonics?: number;
    season?: { period: number; periods?: number[]; p?: number; d?: number; q?: number };
    noise?: boolean;
    robust?: boolean;
  }
  interface Candidate {
    options: string;
    weight: number;
    d: number;
  }
  interface Explanation {
    weight: number;
    d: { estimate: number; interval: Interval };
    description: string;
    options: string;
  }
  interface Auto {
    d: { estimate: number; interval: Interval; probability_of_zero: number; probability_of_one: number };
    grid: { d: number[]; density: number[] };
    candidates: Candidate[];
    explanations?: Explanation[];
    trend?: { slope: Estimate; probability_rising: number };
    low_frequency_d?: { estimate: number; interval: Interval };
  }
  interface Anomaly extends Row {
    kind: "spike" | "shift";
    observed: number;
    expected: number | null;
    tail_probability: number;
  }
  interface Life {
    estimate: number;
    interval: Numbers | null;
  }
  interface ImpulseResponse
    extends Record<"estimate" | "lower" | "upper", Numbers>,
      Record<"half_life" | "quarter_life" | "tenth_life", Life | null> {
    steps_searched: number;
    scale: string;
    reason?: string;
  }
  interface Stability extends Row {
    p_value: number | null;
    reject: boolean;
    searched: boolean;
    before: Estimate | null;
    after: Estimate | null;
  }
  interface Warning {
    code: string;
    message: string;
    options?: string;
  }
  interface Fit {
    summary: string;
    auto?: Auto;
    model: Model;
    model_in_doubt?: boolean;
    n: number;
    n_missing: number;
    d_max: number;
    level: number;
    parameters: Record<string, Estimate>;
    mean: Mean;
    sigma2: number | null;
    log_likelihood: number | null;
    aic: number | null;
    bic: number | null;
    tests: Record<"long_memory" | "stationary" | "mean_reverting", Test>;
    modes: Mode[];
    search: { d_max: number; outcome: "accepted" | "rising" | "too_close" | "unit_root" }[];
    warnings: Warning[];
    bootstrap?: { replicates: number };
    profile?: Profile;
    surface?: Surface;
    time?: Time[];
    observed?: Numbers;
    residuals?: Numbers;
    volatility?: Numbers;
    diagnostics?: Diagnostics;
    spectrum?: Spectrum;
    anomalies?: Anomaly[];
    impulse_response?: ImpulseResponse | null;
    impulse_response_reason?: string;
    stability?: Stability | null;
    stability_reason?: string;
    outliers?: (Row & { observed: number | null })[];
  }
  interface Forecast {
    time?: Time[];
    mean: Numbers;
    lower: Numbers;
    upper: Numbers;
    expected?: Numbers;
    quantiles?: { probability: number; values: Numbers }[];
    paths?: Numbers[];
    total?: Record<"median" | "lower" | "upper", Numbers>;
    crossing?: {
      threshold: number;
      direction: "up" | "down";
      probability: Numbers;
      median_step: number | null;
    };
    floor?: number;
    cap?: number;
    observed?: Numbers;
  }
  interface Measures
    extends Record<"mae" | "rmse" | "smape" | "mase" | "naive_mase" | "coverage", number | null> {
    count: number;
    period: number;
  }
  interface Origin extends Row, Measures {
    forecast: Forecast;
  }
  interface Accuracy extends Measures {
    origins?: Origin[];
  }
  interface Rolling {
    auto?: true;
    level: number;
    windows: { end: number; d: Estimate; model_in_doubt?: boolean; error?: Problem }[];
  }
  interface Input {
    format: string;
    packing?: string;
    sheet?: string;
    path?: string;
    shape?: string;
    by?: string[];
    passed_over?: { kind: string; text: string }[];
    sorted?: boolean;
    layout?: string;
    encoding?: string;
    delimiter?: string;
    decimal?: string;
    rows: number;
    skipped_lines: number;
    inserted_rows: number;
    reversed: boolean;
    time_column?: string;
    time_step?: string;
    aggregate?: string;
    regressors?: string[];
    numeric_columns?: string[];
    column?: string;
    missing: number;
    trimmed_start: number;
    trimmed_end: number;
    future_rows?: number;
    start_time?: Time;
    end_time?: Time;
  }
  /** The reply of /v1/forecast, and that of /v1/fit once it is put in the same shape. */
  interface Analysis {
    fit: Fit;
    input: Input;
    forecast?: Forecast;
    accuracy?: Accuracy;
  }
  interface Choice {
    name: string;
    options: string;
  }
  interface Problem {
    status: number;
    code: string;
    detail: string;
    pointer?: string;
    choices?: Choice[];
  }
  interface BatchResult {
    name: string;
    fit?: Fit;
    error?: Problem;
  }
}

/** The data to fit: a file, pasted text, or the options of a simulation. */
type Source = { name: string } & ({ file: File } | { text: string } | { simulation: string });

/** Writes a number, or a dash for none. */
type Format = (value: number | null | undefined) => string;

/** The API's options by name, as a query string spells them. */
type Options = Record<string, string>;

/** What the server asks of a file that holds several series. */
interface Question {
  code: string;
  choices: Api.Choice[];
  /** The options of the request that asked it. They may have narrowed the choices already. */
  asked: Options;
}

/** The data and the request. app/state.js explains it. */
interface State {
  source?: Source;
  questions: Question[];
  chosen: Options;
  found: Options;
}

/** An entry of the browser's history, with its result if that is whole. */
interface Visit {
  state: State;
  cards?: (Node | string)[];
}

/** One request, with all that is needed to send it again or to write it as a curl line. */
interface Job {
  route: "fit" | "forecast" | "batch" | "rolling";
  source: Source;
  options: URLSearchParams;
}

/** One series' reply, both as it came and in one shape, and the job that repeats it. */
interface Result {
  job: Job;
  reply: object;
  analysis: Api.Analysis;
  /** The forecast is absent or shorter, for want of the regressors' future values. */
  lacksFuture?: boolean;
}

/** What the buttons among a fit's cards do. */
interface Actions {
  /** Fits again, with a warning's options added to the request that it belongs to. */
  remedy(options: string): void;
  /** Fits a candidate alone. */
  choose(options: string): void;
  /** Returns to all the file's series, if it has several. */
  back?: () => void;
}

/** Set by the script page/chart.js. */
declare const Chart: typeof import("chart.js").Chart;
