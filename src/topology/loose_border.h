// Borders that are being sewn, and what can be done to a pair of them.
#ifndef TOPOLOGY_LOOSE_BORDER_H
#define TOPOLOGY_LOOSE_BORDER_H

#include "topology/sewing.h"

#define NO_PIECE UINT32_MAX

// A border that is no part of a shared edge. Its first piece has its own number.
typedef struct loose_border {
    const border *path;
    uint32_t patch;
    uint32_t open_pieces;
    uint32_t first_point, chords; // of a polyline along it; none until it is needed
    float sag;                    // about how far it strays from that
    float gap;                    // the widest that it was joined across
} loose_border;

typedef struct piece {
    double t[2]; // rising
    uint32_t nodes[2];
    uint32_t border;
    uint32_t next; // of the same border, in no order
    uint32_t mate; // the next in a ring of those that lie along each other
    bool reversed; // against the ring
    bool collapsed;
} piece;

typedef struct sewing {
    const bz_model *model;
    node_forest *nodes;
    ARRAY(loose_border) borders;
    ARRAY(piece) pieces;
    ARRAY(bz_vec3) points;
    size_t tries; // at joining two pieces, so far
    bool failed;  // for want of memory
} sewing;

static inline bool piece_is_open(const sewing *job, uint32_t index) {
    return job->pieces.items[index].mate == index && !job->pieces.items[index].collapsed;
}

// Makes the border's polyline if it has none. One that nearly closes is cut in two, so that the
// ends of every piece are apart. False means out of memory.
bool loose_prepare(sewing *job, uint32_t index);

bz_vec3 piece_position(const sewing *job, uint32_t index, double t);

// A box around a piece, and how far it reaches from its start, by a few samples.
bz_box piece_box(const sewing *job, uint32_t index);
double piece_extent(const sewing *job, uint32_t index);

// A quick guess that errs towards yes. The border must be prepared.
bool loose_may_pass(const sewing *job, uint32_t index, bz_vec3 point, double reach);

// Cuts and joins the open pieces of two prepared borders wherever they keep within `reach` of each
// other. With `to_joined`, those of the second need not be open.
void loose_join(sewing *job, uint32_t first, uint32_t second, double reach, bool to_joined);

#endif
