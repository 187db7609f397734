import { test } from 'node:test';
import { followGuide } from '../../support/guide.js';

test('every command in the guide prints what it shows', (t) => followGuide(t, 'services.md'));
