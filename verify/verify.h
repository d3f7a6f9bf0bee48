/* The independent checker of certificates; docs/certificates.md specifies them. This folder uses
 * only GMP, GLPK and the C library, and shares no code with what wrote the certificate. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { VF_GLPK_ALL, VF_GLPK_SAMPLE, VF_GLPK_OFF } vf_glpk_mode;
typedef enum { VF_VERIFIED, VF_REJECTED, VF_FAILED, VF_STOPPED } vf_outcome;

typedef struct {
    void *context;
    /* The next bytes of the certificate, decompressed; 0 at the end, and -1 if it is damaged.
     * One thread calls it at a time. */
    long (*read)(void *context, unsigned char *buffer, size_t size);
    /* Optional, and called on the caller's thread. Judges the lines that state the problem, given
     * with single spaces. */
    bool (*is_the_problem)(void *context, bool volume, const char *statement);
    /* Optional, and called on the caller's thread. True stops the check. */
    bool (*progress)(void *context, const char *unit, double done);
    vf_glpk_mode glpk;
    int threads;
    bool plain;      /* uses nothing in verify/fast/ */
    uint64_t memory; /* the most that remembered faces may take; it bounds one number too */
} vf_request;

typedef struct {
    vf_outcome outcome;
    char reason[512];
    bool volume, empty;
    bool region; /* the volume is of a polytope that constraints give */
    size_t constraints;
    size_t inputs, ambient, dimension; /* equations and variables, or points and coordinates */
    char *value, *components;          /* if verified */
    uint64_t cells, glpk_cells, glpk_skipped;
    bool by_faces;
    char *simplices; /* that a proof by faces stands for */
    uint64_t facets, glpk_rays;
} vf_verdict;

vf_verdict vf_verify(const vf_request *request);
void vf_verdict_clear(vf_verdict *verdict);
