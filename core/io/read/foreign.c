/* Formats that are known by a mark, and refused by their name with a way out. */
#include "core/io/read/foreign.h"

#include "core/io/format.h"
#include "core/io/read/lines.h"

static const struct {
    const char *start; /* of some line */
    const char *also;  /* anywhere, or NULL */
    const char *name;
} marks[] = {
    {"v ", "\nf ", "an OBJ mesh; save it as OFF, or keep only its points"},
    {"ply\n", "end_header", "a PLY mesh or point cloud; save it as OFF, or its points as XYZ"},
    {"facet normal", "endfacet", "an STL mesh; save it as OFF"},
    {"DIM", "_SECTION", "a PORTA file; cdd's format holds the same"},
    {"FIELDS ", "\nDATA ", "a PCD point cloud; save its columns x y z as CSV or XYZ"},
    {"DATASET ", "\nPOINTS ", "a VTK file; save its points as CSV"},
    {"<sbml", NULL, "SBML; export the model as an LP or MPS file"},
    {"<?xml", "<sbml", "SBML; export the model as an LP or MPS file"},
    {"<?xml", NULL, "XML; polymake can save JSON instead, and other programs CSV"},
    {"_application fan", NULL, "a fan of gfan or polymake"},
    {"(A vertex at", NULL, "Sage's description of vertices; print `vertices_list()` instead"},
    {"A vertex at", NULL, "Sage's description of vertices; print `vertices_list()` instead"},
    {"(An inequality", NULL,
     "Sage's description of inequalities; print `cdd_Hrepresentation()` instead"},
    {"(An equation", NULL,
     "Sage's description of inequalities; print `cdd_Hrepresentation()` instead"},
};

static pd_status recognise(pd_cursor *cursor, bool *found) {
    *found = false;
    bool is_open[PD_COUNT(marks)];
    memset(is_open, true, sizeof is_open);
    for (pd_skip_space(cursor); *cursor->at; pd_skip_line(cursor), pd_skip_space(cursor))
        for (size_t k = 0; !pd_is_digit(*cursor->at) && *cursor->at != '-' && k < PD_COUNT(marks);
             k++) {
            if (!is_open[k] || strncmp(cursor->at, marks[k].start, strlen(marks[k].start)) != 0)
                continue;
            bool is_formula = strcspn(cursor->at + 1, "*^;\n") < strcspn(cursor->at + 1, "\n") ||
                              cursor->at[2] == '=' || cursor->at[2] == '+' ||
                              strncmp(cursor->at + 1, " - ", 3) == 0;
            if (!is_formula && (!marks[k].also || strstr(cursor->start, marks[k].also)))
                return PD_REFUSE(cursor, "polydeg does not read %s", marks[k].name);
            is_open[k] = false;
        }
    return PD_OK;
}

const pd_format pd_foreign_format = {NULL, recognise};

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1
#define AS_CSV "; save the table as CSV"

pd_status pd_refuse_foreign_bytes(const char *name, const char *bytes, size_t size,
                                  pd_error *error) {
    static const struct {
        const char *start;
        size_t length;
        const char *also, *name;
    } signatures[] = {
        {SIGNATURE("\x93NUMPY"), NULL,
         "NumPy's arrays; write `numpy.savetxt(file, array)`, or pass the array to polydeg in "
         "Python"},
        {SIGNATURE("PK\3\4"), ".npy",
         "NumPy's archives; write one array with `numpy.savetxt(file, array)`"},
        {SIGNATURE("PK\3\4"), "xl/", "Excel's workbooks; save the sheet as CSV"},
        {SIGNATURE("PK\3\4"), NULL,
         "ZIP archives or the spreadsheets that are such; unpack it, or save the sheet as CSV"},
        {SIGNATURE("\xD0\xCF\x11\xE0"), NULL, "Excel's workbooks; save the sheet as CSV"},
        {SIGNATURE("MATLAB "), "MAT-file", "MATLAB's MAT-files; write `writematrix(A, 'A.csv')`"},
        {SIGNATURE("\x89HDF"), NULL, "HDF5" AS_CSV},
        {SIGNATURE("PAR1\x15"), NULL, "Parquet" AS_CSV},
        {SIGNATURE("RDX"), "\nX\n", "R's data files; write `write.csv(x, file)`"},
        {SIGNATURE("X\n\0\0"), NULL, "R's data files; write `write.csv(x, file)`"},
        {SIGNATURE("LASF\0"), NULL, "LAS point clouds; `las2txt` writes their x y z as text"},
        {SIGNATURE("ply"), "format binary",
         "a PLY mesh or point cloud; save it as OFF, or its points as XYZ"},
        {SIGNATURE("# .PCD"), NULL, "a PCD point cloud; save its columns x y z as CSV or XYZ"},
        {SIGNATURE("\xFD"
                   "7zXZ"),
         NULL, "xz; give it through `xz -dc FILE | polydeg ... -`"},
        {SIGNATURE("BZh"), "1AY&SY", "bzip2; give it through `bzip2 -dc FILE | polydeg ... -`"},
    };
    for (size_t k = 0; k < PD_COUNT(signatures); k++) {
        const char *also = signatures[k].also;
        if (size >= signatures[k].length && *bytes == *signatures[k].start &&
            memcmp(bytes, signatures[k].start, signatures[k].length) == 0 &&
            (!also || memmem(bytes, size, also, strlen(also))))
            return PD_FAIL(error, PD_BAD_INPUT, "%s:1: polydeg does not read %s", name,
                           signatures[k].name);
    }
    return PD_OK;
}

/* Where the name is given a list of numbers, in a script or in JSON; or NULL. */
static const char *find_array(const char *text, char name) {
    for (const char *at = text; (at = strchr(at, name)); at++) {
        const char *sign = at + 1 + strspn(at + 1, "_ub\"' ");
        if ((at > text && pd_word_length(at - 1) > 1) || !*sign || !strchr("=:<", *sign))
            continue;
        const char *bracket = sign + strspn(sign, "=:<- npumy.arvectoMix");
        if (*bracket && strchr("[({", *bracket) &&
            pd_starts_number(bracket + strspn(bracket, "[({c \n")))
            return at;
    }
    return NULL;
}

void pd_explain_failure(pd_cursor start) {
    static const struct {
        const char *marks[4], *cause;
    } known[] = {
        {{"sqrt(", "Sqrt[", "sqrt{", "\u221A"},
         "a root is no fraction, and numbers are read exactly; write a decimal for it, with as "
         "many digits as you need"},
        {{"abs(", "Abs[", "Abs("},
         "an absolute value is not linear; write one inequality for each choice of signs"},
    };
    const char *text = start.at, *numbers_end = text + strspn(text, "0123456789 ");
    const char *right_sides = find_array(text, 'A') ? find_array(text, 'b') : NULL;
    if (right_sides) {
        start.at = right_sides;
        pd_describe_at(&start, PD_A_AND_B_APART);
    } else if (numbers_end - text > 6 && strncmp(numbers_end, "M:", 2) == 0 &&
               pd_survey_line(text).numbers > 4 && !pd_read_sizes(text, &(pd_sizes){0})) {
        pd_describe_at(&start, "these are " PD_WEIGHT_SYSTEMS);
    }
    for (size_t k = 0; k < PD_COUNT(known); k++)
        for (size_t m = 0; m < PD_COUNT(known[k].marks) && known[k].marks[m]; m++)
            if ((start.at = strstr(text, known[k].marks[m]))) {
                pd_describe_at(&start, "%s", known[k].cause);
                return;
            }
}
