// What the console's server tells its page. The page imports nothing else of the server.

/** What may have changed, so that the page reads it again. */
export type Topic = 'overview' | 'data' | 'transactions';

export interface DeviceStatus {
  readonly name: string;
  readonly address: string;
  readonly reachability: 'connecting' | 'reachable' | 'lost';
  /** Why it is lost. */
  readonly reason?: string;
}

export interface Overview {
  /** The plan's file name. Absent when the console shows one device. */
  readonly plan?: string;
  /** Why the plan on disk cannot be read. The last good one is shown meanwhile. */
  readonly planError?: string;
  readonly readOnly: boolean;
  readonly devices: readonly DeviceStatus[];
}

export interface PortView {
  readonly device: string;
  readonly port: string;
}

export interface LinkView {
  readonly ends: readonly [PortView, PortView];
  readonly metric: number;
  /** In bits a second. Absent if the link has no limit. */
  readonly bandwidth?: number;
  /** From the first end to the second, and back. */
  readonly reserved: readonly [number, number];
}

export interface HopView {
  readonly device: string;
  readonly inPort?: string;
  readonly inLabels: string;
  readonly operation: string;
  readonly outLabels: string;
  readonly outPort?: string;
}

/** One direction of a service. */
export interface PathView {
  readonly title: string;
  readonly hops: readonly HopView[];
  readonly fault?: { readonly device: string; readonly message: string };
}

export interface ServiceView {
  readonly name: string;
  readonly kind: string;
  readonly paths: readonly PathView[];
}

export interface NetworkView {
  readonly links: readonly LinkView[];
  readonly hosts: readonly {
    readonly name: string;
    readonly at: PortView;
    readonly address: string;
  }[];
  readonly services: readonly ServiceView[];
}

/** What a diff, a run or a recovery says about one device. */
export interface DeviceChange {
  readonly name: string;
  readonly outcome?: string;
  readonly detail?: string;
  /** Each line starts with `+`, `-`, `~` or a space. */
  readonly diff: readonly string[];
}

export interface Report {
  readonly run?: string;
  readonly status: string;
  /** Reasons and warnings that are about no single device. */
  readonly notes: readonly string[];
  readonly devices: readonly DeviceChange[];
}

export interface RunView {
  readonly run: string;
  readonly status: string;
  readonly time?: string;
  readonly operator?: string;
  readonly comment?: string;
  readonly devices: readonly string[];
}

export interface TransactionView {
  readonly device: string;
  readonly id?: string;
  readonly state: string;
  readonly user?: string;
  readonly run?: string;
  readonly time?: string;
  /** Prepared, and its session is gone: nobody will decide it unless asked to. */
  readonly isInDoubt: boolean;
  readonly sessionId?: string;
}

export interface TablePage {
  readonly name: string;
  readonly columns: readonly {
    readonly key: string;
    readonly title: string;
    readonly type?: string;
  }[];
  /** A row's `path` leads to it in the browser of models. */
  readonly rows: readonly { readonly cells: readonly string[]; readonly path?: string }[];
  readonly offset: number;
  readonly matching: number;
  readonly total: number;
}

export const PAGE_ROWS = 100;

/** One node of any model. */
export interface NodeView {
  readonly trail: readonly { readonly label: string; readonly path: string }[];
  readonly leaves: readonly {
    readonly name: string;
    readonly type: string;
    readonly isState: boolean;
    readonly value?: string;
    readonly default?: string;
  }[];
  readonly branches: readonly {
    readonly name: string;
    readonly kind: string;
    readonly module: string;
    readonly path: string;
  }[];
  /** If the node is a list. */
  readonly entries?: TablePage;
}

export type Action =
  | { readonly kind: 'apply'; readonly comment?: string }
  | { readonly kind: 'undo'; readonly run: string }
  | { readonly kind: 'recover' };

export interface Preview extends Report {
  /** Given back with the action, which is refused if it would now do something else. */
  readonly digest: string;
  readonly canGoAhead: boolean;
}

/** The lines of an action's reply. The last one has the report. */
export type Progress =
  { readonly device: string; readonly step: string } | { readonly report: Report };

/** What the page shows of `lockstep show`'s summary. */
export interface DeviceSummary {
  readonly modules: number;
  readonly counts: readonly {
    readonly name: string;
    readonly total: number;
    readonly byStatus: Readonly<Record<string, number>>;
  }[];
  readonly configured?: readonly string[];
  readonly lastCommit?: Readonly<Record<string, string | undefined>>;
}
