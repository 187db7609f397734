// The flows that every bridge has, whatever its ports and rows.
import { FAMILIES } from './addresses.js';
import type { FlowSet } from './flow-set.js';
import { POP_TO_LABEL, PUSH, REGISTERS, set } from './pipeline.js';

const { inInterface, ttl, target, isIpv6, handedBack } = REGISTERS;

/** Pops the top label, hands its TTL to what was beneath, and goes on with the target. */
export function addPopping(flows: FlowSet): void {
  const { pipeline } = flows;
  const pop = (type: string) => [`move:mpls_ttl->${ttl}`, type, pipeline.to('popped')];
  flows.add('pop', 1, 'mpls,mpls_bos=0', ...pop(POP_TO_LABEL));
  flows.add('pop', 1, 'mpls,mpls_bos=1', ...pop('pop_mpls:0x0800'));
  flows.add('pop', 2, `mpls,mpls_bos=1,${isIpv6}=1`, ...pop('pop_mpls:0x86dd'));
  // A label does not say what is beneath it. What does not parse as IPv4 gets a label again, to be
  // popped as IPv6. Checking its length keeps the switch from cancelling that push against the pop.
  const unparsed = 'ip,nw_ttl=0,nw_proto=0,nw_dst=0.0.0.0';
  const again = [PUSH, `check_pkt_larger(0)->${isIpv6}[0]`, 'pop_mpls:0x86dd'];
  flows.add('popped', 2, unparsed, ...again, pipeline.to('popped'));
  flows.add('popped', 1, 'mpls', `move:${ttl}->mpls_ttl`, pipeline.to('outSegment'));
  flows.add('outSegment', 1, `mpls,${target}=0`, pipeline.to('label'));
  for (const { protocol } of FAMILIES) {
    flows.add('popped', 1, protocol, `move:${ttl}->nw_ttl`, pipeline.to('outSegment'));
    flows.add('outSegment', 1, `${protocol},${target}=0`, pipeline.to('hosts'));
  }
  // The Explicit NULL labels need no in-segment (RFC 3032 2.1).
  flows.add('label', 1, 'mpls,mpls_label=0', set(target, 0), pipeline.to('pop'));
  flows.add('label', 1, 'mpls,mpls_label=2', set(target, 0), set(isIpv6, 1), pipeline.to('pop'));
}

/** What no label, host or FTN rule claims goes back to the bridge's other flows. */
export function addMisses(flows: FlowSet): void {
  const { pipeline } = flows;
  const handBack = [set(inInterface, 0), set(handedBack, 1), pipeline.to('entry')];
  flows.add('label', 0, '', ...handBack);
  flows.add('hosts', 0, '', pipeline.to('ftnOfInterface'));
  flows.add('ftnOfInterface', 0, '', pipeline.to('ftnOfAll'));
  flows.add('ftnOfAll', 0, '', ...handBack);
}
