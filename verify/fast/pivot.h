/* A tableau's arithmetic in machine integers, wherever the numbers are small. */
#pragma once

#include "verify/tableau.h"

vf_elimination vf_eliminate_in_words;
/* As vf_tableau_minor_sign. */
int vf_minor_sign_in_words(vf_tableau *tableau, size_t top, size_t bottom, size_t left,
                           size_t right);
