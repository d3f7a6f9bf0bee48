/* How the value of a linear form relates to 0. */
#pragma once

typedef enum {
    PD_AT_LEAST_0,
    PD_ABOVE_0,
    PD_EQUALS_0,
    PD_NO_RELATION /* only while reading */
} pd_relation;
