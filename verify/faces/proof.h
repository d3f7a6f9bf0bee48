/* The proof by faces, from the first `facet` line to the end of the file. */
#pragma once

#include "verify/problem.h"

bool vf_check_faces(vf_reader *reader, const vf_points *points, mpz_t total, mpz_t simplices);
