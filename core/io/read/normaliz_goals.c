/* Goals and choices of algorithm are capitalized. The parameters are those of Normaliz 3.11. */
#include "core/io/read/normaliz_goals.h"

#include "core/io/account.h"

static const char *const switches[] = {"verbose",           "no_coord_transf", "list_polynomials",
                                       "convert_equations", "write_lp_file",   NULL};
static const char *const with_number[] = {"nr_coeff_quasipol",
                                          "expansion_degree",
                                          "face_codim_bound",
                                          "decimal_digits",
                                          "gb_degree_bound",
                                          "gb_min_degree",
                                          "block_size_hollow_tri",
                                          "autom_codim_bound_vectors",
                                          "autom_codim_bound_mult",
                                          "parallel_threads",
                                          "chosen_fusion_ring",
                                          "modular_grading",
                                          NULL};

/* What `volume` or `hull` gives, and how Normaliz is to work. */
static const char *const needing_no_note[] = {"Volume",
                                              "EuclideanVolume",
                                              "Multiplicity",
                                              "SupportHyperplanes",
                                              "ExtremeRays",
                                              "VerticesOfPolyhedron",
                                              "Rank",
                                              "AffineDim",
                                              "Approximate",
                                              "BigInt",
                                              "BottomDecomposition",
                                              "Descent",
                                              "DualMode",
                                              "ExploitIsosMult",
                                              "FixedPrecision",
                                              "KeepOrder",
                                              "LongLong",
                                              "PrimalMode",
                                              "Projection",
                                              "ProjectionFloat",
                                              "SignedDec",
                                              "StrictIsoTypeCheck",
                                              "Symmetrize",
                                              NULL};

bool pd_skip_goal(pd_cursor *cursor, pd_normaliz_goals *goals) {
    if (pd_accept_any(cursor, with_number)) {
        cursor->at += strspn(cursor->at, " \t\n-0123456789");
        return true;
    }
    if (pd_accept_word(cursor, "polynomial")) { /* the weight of an integral */
        cursor->at += strcspn(cursor->at, ";");
        (void)pd_accept(cursor, ";");
        return true;
    }
    if (*cursor->at < 'A' || *cursor->at > 'Z')
        return pd_accept_any(cursor, switches);

    pd_cursor start = *cursor;
    size_t length = pd_word_length(start.at), used = strlen(goals->others);
    goals->keeps_grading |= pd_accept_word(&(pd_cursor){.at = start.at}, "NoGradingDenom");
    if (pd_accept_any(cursor, needing_no_note))
        return true;
    cursor->at += length;
    bool turns_off = strncmp(start.at, "No", 2) == 0 && start.at[2] >= 'A' && start.at[2] <= 'Z';
    if (turns_off || used + length + 5 > sizeof goals->others)
        return true;
    if (!used)
        goals->first = start;
    (void)snprintf(goals->others + used, sizeof goals->others - used, "%s`%.*s`", used ? ", " : "",
                   (int)length, start.at);
    return true;
}

void pd_note_goals(pd_normaliz_goals *goals, pd_problem *problem) {
    if (*goals->others) {
        pd_note_skipped(&goals->first, problem, "other goals");
        bool has_series =
            strstr(goals->others, "Ehrhart") || strstr(goals->others, "HilbertSeries");
        pd_remark(&goals->first, "the file's goals %s are not followed%s", goals->others,
                  has_series ? "; `polydeg ehrhart` gives the series" : "");
    }
}
