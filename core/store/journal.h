/* The files of one enumeration, kept in step: its certificate, its cells and its checkpoint. */
#pragma once

#include "core/base/file.h"
#include "core/store/checkpoint.h"

typedef struct {
    const char *paths[PD_STREAMED_FILES], *checkpoint_path; /* any may be NULL */
    pd_checkpoint state; /* its configuration is NULL for an empty set */
    pd_output *outputs[PD_STREAMED_FILES];
    bool resumed;
    int saves;
    double save_seconds;
} pd_journal;

/* Whether a certificate of this name is compact. */
bool pd_names_compact_file(const char *path);
/* Gives the search the journal as its sink. Other ranks of a cluster need only this. */
void pd_journal_attach(pd_journal *journal, pd_search *search);
/* Opens the files. Fills the empty tally from the checkpoint, or else with the first cell. */
pd_status pd_journal_begin(pd_arena *arena, pd_journal *journal, const pd_bytes *proof,
                           pd_tally *tally, pd_error *error);
/* Ends the files, and gives them their names. */
pd_status pd_journal_finish(pd_journal *journal, const pd_tally *tally, pd_error *error);
