// Most open sides of a large model have nothing along them. This finds those without changing the
// sewing, so on any thread, and with no polyline to keep.
#ifndef TOPOLOGY_LONE_SIDE_H
#define TOPOLOGY_LONE_SIDE_H

#include "base/box_tree.h"
#include "topology/loose_border.h"

// The piece is a whole side with positive weights, and every piece's nodes are roots. `ends` has
// the ends of the open pieces, each as twice its piece's number, plus which end. In doubt, false.
bool side_is_lone(const sewing *job, const box_tree *ends, uint32_t index, double reach);

#endif
