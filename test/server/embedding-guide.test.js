import { test } from 'node:test';
import { followGuide } from '../support/guide.js';
import { needs } from '../support/needs.js';

test('every command in the guide prints what it shows', needs('curl'), (t) =>
  followGuide(t, 'embedding.md'),
);
