/* The words of a Normaliz file that ask for work, and change nothing in its polytope. */
#pragma once

#include "core/io/problem.h"

typedef struct {
    pd_cursor first; /* at the first goal that polydeg does not compute */
    char others[200];
    bool keeps_grading;
} pd_normaliz_goals;

/* Returns whether one stood here. */
bool pd_skip_goal(pd_cursor *cursor, pd_normaliz_goals *goals);
/* Gives a note where Normaliz would answer another question. */
void pd_note_goals(pd_normaliz_goals *goals, pd_problem *problem);
