import type { Policy } from '../policy.js';
import { adaptive } from './adaptive.js';
import { auto } from './auto.js';
import { bff } from './bff.js';
import { doubleStar } from './double-star.js';
import { double } from './double.js';
import { eclipse } from './eclipse.js';
import { exact } from './exact.js';
import { gopal } from './gopal.js';
import { lef } from './lef.js';
import { lessLp } from './less-lp.js';
import { less } from './less.js';
import { list } from './list.js';
import { minStar } from './min-star.js';
import { min } from './min.js';
import { naiveSplit } from './naive-split.js';
import { qlef } from './qlef.js';
import { solstice } from './solstice.js';
import { spectra } from './spectra.js';
import { srf } from './srf.js';
import { stableMatch } from './stable-match.js';

export const POLICIES: readonly Policy[] = [
  auto,
  exact,
  solstice,
  eclipse,
  double,
  doubleStar,
  adaptive,
  srf,
  min,
  minStar,
  qlef,
  lef,
  gopal,
  list,
  bff,
  less,
  lessLp,
  naiveSplit,
  stableMatch,
  spectra,
];
