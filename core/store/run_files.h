/* The files of one enumeration, kept in step: its certificate, its cells and its checkpoint. */
#pragma once

#include "core/base/digest.h"
#include "core/base/output.h"
#include "core/store/checkpoint.h"

/* Takes a certificate in place of a file, in the compact form but not compressed. */
typedef struct pd_tap pd_tap;
struct pd_tap {
    pd_status (*write)(pd_tap *tap, const pd_bytes *bytes, pd_error *error);
    /* Returns when there is room for more, or when `halt`, if given, is set. */
    void (*wait)(pd_tap *tap, const atomic_bool *halt);
    bool takes_turns; /* with the one worker, which then writes to it, and waits until it is idle */
};

typedef struct {
    pd_tap *tap; /* optional, if the certificate has no path */
    const char *paths[PD_STREAMED_FILES], *checkpoint_path; /* any may be NULL */
    pd_checkpoint state; /* its configuration is NULL for an empty set */
    bool wants_proof;    /* for a certificate, or for the tap */
    pd_bytes *proof;     /* the certificate's lines before its points */
    double save_every;   /* seconds */
    const pd_listener *notes;

    pd_output *outputs[PD_STREAMED_FILES];
    pd_digest written[PD_STREAMED_FILES]; /* what a checkpoint may count; kept only for one */
    bool keeps_checkpoint_as_is; /* it has nothing left to do, and knows more than this run */
    uint64_t cells;              /* that this run has written */
    bool resumed;
    int saves;
    double save_seconds;
} pd_run_files;

/* Whether a certificate of this name is compact. */
bool pd_names_compact_file(const char *path);
static inline bool pd_run_files_want_cells(const pd_run_files *files) {
    return files->tap || files->paths[PD_CERTIFICATE_FILE] || files->paths[PD_CELLS_FILE];
}

/* A checkpoint knows its problem by a hash of the statement, with which the proof begins. */
static inline bool pd_run_files_want_statement(const pd_run_files *files) {
    return files->wants_proof || files->checkpoint_path;
}

/* Whether any file holds points or cells, which are then those of one triangulation of the whole.
 */
static inline bool pd_run_files_want_points(const pd_run_files *files) {
    return pd_run_files_want_statement(files) || files->paths[PD_CELLS_FILE];
}

/* Gives the search the run files as its sink. Other ranks of a cluster need only this. */
void pd_run_files_attach(pd_run_files *files, pd_search *search);
/* For a certificate by faces: claims its file, and later writes the whole proof to it. */
pd_status pd_run_files_reserve(pd_arena *arena, pd_claims *claims, pd_run_files *files,
                               pd_error *error);
pd_status pd_run_files_write_faces(pd_run_files *files, pd_error *error);
/* Opens the files. Fills the empty tally from the checkpoint, or else with the first cell. */
pd_status pd_run_files_begin(pd_arena *arena, pd_claims *claims, pd_run_files *files,
                             pd_tally *tally, pd_error *error);
/* Ends the files, and gives them their names. */
pd_status pd_run_files_finish(pd_run_files *files, const pd_tally *tally, pd_error *error);
