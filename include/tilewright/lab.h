// All of libtilewright-lab: the core, and what needs files, threads or other programs.
#ifndef TILEWRIGHT_LAB_H
#define TILEWRIGHT_LAB_H

#include "lab/analysis.h"
#include "lab/asp.h"
#include "lab/evolve.h"
#include "lab/files.h"
#include "lab/model.h"
#include "lab/platformer.h"
#include "lab/search.h"
#include "lab/training.h"
#include "lab/vgdl.h"
#include "tilewright.h"

#endif
