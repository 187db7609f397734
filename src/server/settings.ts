// What a server can be told. schemas/settings.schema.json and docs/settings.md say the same.
import type { ValidationLimits } from '../data/index.js';
import type {
  DatastoreLimits,
  Fault,
  MemoryLimits,
  PluginLimits,
  PushLimits,
  XPathFilterLimits,
} from '../device/hosting.js';
import type { MibLimits } from '../models/mib/index.js';
import type { NetconfLimits, ScriptedReply } from '../protocols/netconf/index.js';
import type { Plugin } from '../device/plugin/api.js';
import type { OvsSettings } from '../plugins/index.js';
import type { SnmpLimits, SnmpSettings, WalkLimits } from '../protocols/snmp/index.js';
import type { PostgresLimits } from '../storage/index.js';
import type { DocumentLimits, XmlLimits } from '../base/index.js';
import type { CallHomeClient, TlsSettings, TransportLimits } from '../protocols/transport/index.js';
import type { YangLimits } from '../models/yang/index.js';

export interface Limits {
  readonly transport?: Partial<TransportLimits>;
  readonly memory?: Partial<MemoryLimits>;
  readonly netconf?: Partial<NetconfLimits>;
  readonly push?: Partial<PushLimits>;
  readonly datastore?: Partial<DatastoreLimits>;
  readonly xml?: Partial<XmlLimits>;
  readonly validation?: Partial<ValidationLimits>;
  readonly xpath?: Partial<XPathFilterLimits>;
  readonly plugin?: Partial<PluginLimits>;
  readonly yang?: Partial<YangLimits>;
  readonly mib?: Partial<MibLimits>;
  readonly plan?: Partial<DocumentLimits>;
  readonly walk?: Partial<WalkLimits>;
  readonly snmp?: Partial<SnmpLimits>;
  readonly postgres?: Partial<PostgresLimits>;
}

export interface ModelSettings {
  /** YANG files, or folders of them, to serve beside the shipped modules. */
  readonly yang?: readonly string[];
  /** MIB files, or folders of them. */
  readonly mib?: readonly string[];
  /** Folders in which imports are looked for. */
  readonly path?: readonly string[];
  /** A saved hello or YANG library. Of the folders in `yang`, only what it lists is served. */
  readonly like?: string;
  /** Goes on past faults in the modules, with the smallest loss. `like` implies it. */
  readonly lenient?: boolean;
  /** The names of modules to leave out, with `*` and `?` as wildcards. */
  readonly exclude?: readonly string[];
  /** Whether the shipped MIB modules are served. Unless `like` is given, they are. */
  readonly mpls?: boolean;
  /** The features to turn on, by module. A module that is not named has all of its own on. */
  readonly features?: Readonly<Record<string, readonly string[]>>;
  readonly limits?: Limits;
}

/** What can be given for all devices and for each. A device's own comes after the common part. */
export interface DeviceContent {
  /** XML files that fill a store which has never had a commit. */
  readonly init?: readonly string[];
  /** XML files of state data for `<get>`. */
  readonly state?: readonly string[];
  readonly faults?: readonly Fault[];
  /** Short names, such as `candidate`, or URIs. */
  readonly hideCapabilities?: readonly string[];
  /** The clients that the device connects to (RFC 8071). */
  readonly callHome?: readonly CallHomeClient[];
  /** A maker's habits on the wire: a name such as `junos`, or a file. A device's own wins. */
  readonly personality?: string;
  /** The first that matches a request answers it. A device's own are tried first. */
  readonly replies?: readonly ScriptedReply[];
}

export interface DeviceSettings extends DeviceContent, Omit<ModelSettings, 'limits'> {
  readonly name: string;
  /** The server's `host`, when absent. */
  readonly host?: string;
  /** The server's `port` plus the device's place in the list, when absent. */
  readonly port?: number;
  /** The bridge that forwards by this device's MPLS tables. */
  readonly ovs?: OvsSettings;
}

export interface UserSettings {
  readonly name: string;
  readonly password?: string;
  /** The environment variable that holds the password. */
  readonly passwordEnv?: string;
  /** Public keys, each as a line of an `authorized_keys` file. */
  readonly authorizedKeys?: readonly string[];
  readonly authorizedKeysFile?: string;
}

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export const LOG_FORMATS = ['text', 'json'] as const;

export interface LogSettings {
  readonly level?: (typeof LOG_LEVELS)[number];
  /** `text` on a terminal and `json` elsewhere, when absent. */
  readonly format?: (typeof LOG_FORMATS)[number];
}

export interface Settings extends ModelSettings, DeviceContent {
  readonly host?: string;
  /** The first device's port. 0 picks a free one for each device. */
  readonly port?: number;
  /** The data folder. With `memory` or `store` it holds only secrets. */
  readonly data?: string;
  readonly memory?: boolean;
  /** A `postgres://` URL. */
  readonly store?: string;
  readonly boot?: 'running' | 'startup';
  /** Drops the stored data that no longer fits the models, after saving a backup. */
  readonly prune?: boolean;
  readonly devices?: number | readonly DeviceSettings[];
  /** The bridge of a single device. In a fleet, each device names its own. */
  readonly ovs?: OvsSettings;
  /** Plug-ins, or the files that export them. */
  readonly plugins?: readonly (Plugin | string)[];
  readonly users?: readonly UserSettings[];
  /** The one folder that `file:` URLs can reach. Without it, `:url` is not offered. */
  readonly urlFolder?: string;
  /** A private key file to use instead of the generated host key. */
  readonly hostKey?: string;
  readonly tls?: TlsSettings;
  /** RESTCONF is served if there is a `port`, which is the first device's. */
  readonly restconf?: { readonly port?: number };
  /** The agents run if there is a `port`, which is the first device's. */
  readonly snmp?: SnmpSettings & { readonly port?: number };
  /** Health and metrics are served if there is a `port`. */
  readonly http?: { readonly host?: string; readonly port?: number };
  readonly log?: LogSettings;
}

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8300;
export const HIGHEST_PORT = 65535;
export const MOST_DEVICES = 10_000;
