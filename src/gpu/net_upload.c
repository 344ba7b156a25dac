// A few batches at a time are packed on all threads, so the host never holds a copy of the whole.
#include "gpu/net_upload.h"

#include "base/parallel.h"

#include <stdatomic.h>
#include <stdlib.h>

enum {
    BATCHES = 16,
    BATCH_TEXELS = 1 << 13 // at least
};

// Pieces are the edges, and then the items.
typedef struct upload {
    const scene *from;
    const scene_change *change;
    size_t edge_count, piece_count;
    size_t firsts[BATCHES + 1]; // pieces
    texel_list batches[BATCHES];
    atomic_bool failed;
} upload;

typedef struct piece {
    size_t number, place, size;
} piece;

static inline piece piece_at(const upload *job, size_t index) {
    if (index < job->edge_count) {
        const size_t edge = job->change ? job->change->edges.items[index] : index;
        const uint32_t *place = &job->from->edge_texels[edge];
        return (piece){edge, place[0], place[1] - place[0]};
    }
    index -= job->edge_count;
    const size_t item = job->change ? job->change->items.items[index] : index;
    return (piece){item, job->from->items[item].header, job->from->items[item].texel_count};
}

static void pack_batch(void *context, size_t batch, size_t next_batch) {
    upload *job = context;
    texel_list own = job->batches[batch]; // neighbours would share a cache line
    bool ok = array_reserve(&own, BATCH_TEXELS + BATCH_TEXELS / 8);
    own.count = 0;
    for (size_t i = job->firsts[batch]; ok && i < job->firsts[next_batch]; i++) {
        const piece each = piece_at(job, i);
        const size_t end = own.count + each.size;
        ok = (i < job->edge_count ? texels_pack_edge : texels_pack_item)(job->from, each.number,
                                                                         &own) &&
             own.count <= end && array_reserve(&own, end);
        while (ok && own.count < end) {
            own.items[own.count++] = (texel){0};
        }
    }
    job->batches[batch] = own;
    if (!ok) {
        job->failed = true;
    }
}

// Pieces that follow each other in the buffer go in one call.
static void send_batch(const upload *job, const GladGLContext *gl, size_t batch) {
    const texel *texels = job->batches[batch].items;
    for (size_t i = job->firsts[batch]; i < job->firsts[batch + 1];) {
        const size_t place = piece_at(job, i).place;
        size_t size = 0;
        while (i < job->firsts[batch + 1] && piece_at(job, i).place == place + size) {
            size += piece_at(job, i++).size;
        }
        gl->BufferSubData(GL_TEXTURE_BUFFER, (GLintptr)(place * sizeof(texel)),
                          (GLsizeiptr)(size * sizeof(texel)), texels);
        texels += size;
    }
}

bool net_upload(const scene *from, const GladGLContext *gl, const scene_change *change,
                size_t *bytes) {
    upload job = {from, change,
                  change ? change->edges.count : bz_topology_edge_count(from->topology),
                  .failed = false};
    job.piece_count = job.edge_count + (change ? change->items.count : from->item_count);
    for (size_t next = 0; next < job.piece_count && !job.failed;) {
        size_t count = 0;
        job.firsts[0] = next;
        while (count < BATCHES && next < job.piece_count) {
            for (size_t size = 0; size < BATCH_TEXELS && next < job.piece_count;) {
                size += piece_at(&job, next++).size;
            }
            job.firsts[++count] = next;
        }
        parallel_for(count, 1, 0, pack_batch, &job);
        for (size_t i = 0; i < count && !job.failed; i++) {
            send_batch(&job, gl, i);
            *bytes += job.batches[i].count * sizeof(texel);
        }
    }
    for (int i = 0; i < BATCHES; i++) {
        free(job.batches[i].items);
    }
    return !job.failed;
}
