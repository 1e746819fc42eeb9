// Shortest paths round the obstacles (`obs`) that a level starts with. A cell is a pair of lanes,
// so the map has a closed border, and cell 0 stands for anywhere off it.
#ifndef TW_VGDL_ENGINE_ROUTES_H
#define TW_VGDL_ENGINE_ROUTES_H

#include "vgdl/engine/state.h"

typedef struct tw_vgdl_routes tw_vgdl_routes;

// The bytes that a map of this size needs, which tw_vgdl_routes_start then finds at state->routes.
size_t tw_vgdl_routes_size(int width, int height);
void tw_vgdl_routes_start(tw_vgdl_state *state);

int tw_vgdl_cell_at(const tw_vgdl_state *state, tw_vgdl_point at);
bool tw_vgdl_has_route(const tw_vgdl_state *state, int from, int to); // of one step or more
tw_vgdl_heading tw_vgdl_first_step(tw_vgdl_state *state, int from, int to);

#endif
