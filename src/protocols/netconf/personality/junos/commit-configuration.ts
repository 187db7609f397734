import { childNamed, quoted } from '../../../../base/index.js';
import { NetconfError, refusalsIn } from '../../../../data/index.js';
import { invalidParameter } from '../../../../device/index.js';
import { commentXml, operationOf } from '../../wire/elements.js';
import type { Handler } from '../exchange.js';

/** These change nothing on a router with one routing engine. */
const WITHOUT_EFFECT = ['synchronize', 'force-synchronize', 'full'];
const PARAMETERS = ['check', 'confirmed', 'confirm-timeout', 'log', ...WITHOUT_EFFECT];
/** Unlike NETCONF's own, this confirmed commit outlives its session, and anyone may confirm it. */
const TOKEN = 'commit-configuration';

function confirmation(minutes = '10'): string {
  if (!/^\s*[1-9]\d{0,4}\s*$/.test(minutes)) {
    throw invalidParameter(`confirm-timeout is a number of minutes, not ${quoted(minutes)}`);
  }
  const timeout = `<confirm-timeout>${Number(minutes) * 60}</confirm-timeout>`;
  return `<confirmed/>${timeout}<persist>${TOKEN}</persist>`;
}

export const commitConfiguration: Handler = async (input, { perform }) => {
  for (const { name } of input.children) {
    if (PARAMETERS.includes(name)) continue;
    const message = `commit-configuration does not take <${name}> here; leave it out`;
    throw new NetconfError('operation-not-supported', message, { type: 'protocol' });
  }
  const text = (name: string): string | undefined => childNamed(input, name)?.text.trim();
  if (text('check') !== undefined) {
    return perform(operationOf('<validate><source><candidate/></source></validate>'));
  }
  const confirmed = text('confirmed') === undefined ? '' : confirmation(text('confirm-timeout'));
  const commit = (more = '') =>
    perform(operationOf(`<commit>${confirmed}${more}${commentXml(text('log'))}</commit>`));
  try {
    return await commit();
  } catch (error) {
    if (!refusalsIn(error)?.[0]?.message.includes('with its persist-id')) throw error;
    return commit(`<persist-id>${TOKEN}</persist-id>`);
  }
};
