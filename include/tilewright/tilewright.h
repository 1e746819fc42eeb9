// All of libtilewright, the core that a game embeds. Start at marahel.h; base.h has the
// conventions, and lab.h the rest of Tilewright.
#ifndef TILEWRIGHT_TILEWRIGHT_H
#define TILEWRIGHT_TILEWRIGHT_H

#include "base.h"
#include "level.h"
#include "marahel.h"
#include "metrics.h"
#include "platformer.h"
#include "vgdl.h"

#endif
