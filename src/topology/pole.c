#include "topology/pole.h"

#include "base/vector.h"
#include "bezier/net.h"
#include "bezier/side.h"
#include "topology/topology.h"

#include <string.h>

bz_patch pole_close(const bz_topology *topology, size_t patch, bz_patch net, bz_vec4 *out) {
    memmove(out, net.points, (size_t)net_size(net) * sizeof *out);

    for (bz_side side = 0; side < 4; side++) {
        if (!topology_side_is_collapsed(topology, patch, side)) {
            continue;
        }
        const bz_vec3 pole = v4_project(out[side_point_index(net, side, (side_place){0, 0})]);
        for (int i = 1; i <= side_degree(net, side); i++) {
            bz_vec4 *point = &out[side_point_index(net, side, (side_place){i, 0})];
            *point = v4_weighted(pole, point->w);
        }
    }
    return (bz_patch){net.degree_u, net.degree_v, out};
}
