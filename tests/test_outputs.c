/* No command may destroy a file that it was not asked to replace. */
#include "tests/support.h"

#include "core/base/digest.h"

#define SLOW "polydeg degree --master-space 3x5 --width gmp --backend cpu --threads 2"
#define RESUMED "polydeg degree --master-space 3x5 --backend cpu --json"

/* The command must end with this code and message, and leave the folder as it was. */
static void assert_harmless(const char *command, int code, const char *words) {
    const char *listing = "find . -type f ! -name '.*' | sort | xargs cksum";
    assert_int_equal(shell("%s", listing), 0);
    const char *before = last_output;
    if (shell("timeout 20 %s", command) != code)
        fail_msg("%s did not end with %d: %s", command, code, last_errors);
    assert_holds(last_errors, words);
    assert_int_equal(shell("%s", listing), 0);
    assert_string_equal(last_output, before);
}

/* Starts a slow run, and stops it once it has made this file. */
static void stop_at(const char *file, const char *flags) {
    assert_int_equal(signal_when(format(SLOW " %s", flags), format("test -e %s", file), "TERM"), 4);
}

TEST(no_output_lands_on_another_file_of_the_run) {
    static const char *const commands[] = {
        "solve a --output a",
        "witness a --output a",
        "mixed-volume a --cells a",
        "degree a --certificate ./a",
        "degree a --checkpoint sub/../a",
        "degree m --rhs r --cells r",
        "solve m --rhs r --output r",
        "volume m --cells m",
        "degree a --cells soft",
        "degree soft --cells a",
        "degree a --cells hard",
        "degree - --cells a < a",
        "degree a --cells /dev/stdout >> a",
        "degree b.partial --cells b",
        "degree c.lock --checkpoint c",
        "degree a --cells new --certificate ./new",
        "degree a --cells new --certificate here/new",
        "degree a --cells new --certificate dangling",
        "degree a --cells new.partial --certificate new",
        "degree a --certificate new.partial --cells new",
        "degree a --checkpoint new --certificate new.lock",
    };
    assert_int_equal(shell("rm -rf ./*; echo 'x^2 = 2*y; y^3 = x' | tee b.partial c.lock > a; "
                           "printf '2 1 0\\n0 1 3\\n' > m; echo 2 3 > r; mkdir sub; ln -s a soft; "
                           "ln a hard; ln -s . here; ln -s new dangling"),
                     0);
    for (size_t k = 0; k < PD_COUNT(commands); k++)
        assert_harmless(format("polydeg %s", commands[k]), 2, "need different files");

    assert_int_equal(shell("cp -r " SOURCE_DIR "/tests/fixtures/records-1 records; mkdir page; "
                           "ln -s ../records/row-reduction.json page/row-reduction-1.csv"),
                     0);
    assert_harmless("polydeg report records --out page", 2, "need different files");
    assert_int_equal(shell("polydeg degree a --cells /dev/null --certificate /dev/null"), 0);
}

TEST(files_that_only_have_a_reserved_name_are_kept) {
    assert_int_equal(
        shell("rm -rf ./*; echo mine | tee out.partial out.lock saved.partial > saved.lock"), 0);
    assert_int_equal(shell(RESUMED " --cells out --checkpoint saved"), 0);
    assert_int_equal(shell("cat out.* saved.*; tail -n 1 out"), 0);
    assert_string_equal(last_output, "mine\nmine\nmine\nmine\ntotal 437038\n");
}

TEST(a_stopped_run_survives_other_runs) {
    assert_int_equal(shell("rm -rf ./*"), 0);
    stop_at("d.ck", "--checkpoint d.ck --certificate d.zst");
    stop_at("d.zst.partial.2", "--certificate d.zst");
    stop_at("e.ck", "--certificate d.zst --checkpoint e.ck --seed 2");
    assert_int_equal(shell("polydeg degree --master-space 2x2 --certificate d.zst"), 0);
    assert_harmless(RESUMED " --checkpoint d.ck", 2, "made with `--certificate d.zst`");

    assert_int_equal(shell(RESUMED " --checkpoint d.ck --certificate d.zst --verify --glpk off"),
                     0);
    expect(output_json(), "degree=437038 resumed=true verified=true");
    assert_int_equal(shell(RESUMED " --checkpoint e.ck --certificate d.zst --seed 2"), 0);
    assert_int_equal(shell("ls"), 0);
    assert_string_equal(last_output, "d.ck\nd.zst\ne.ck\n");
}

TEST(a_checkpoint_takes_only_its_own_files) {
    const char *again = RESUMED " --checkpoint saved --certificate proof";
    assert_int_equal(shell("rm -rf ./*"), 0);
    stop_at("saved", "--checkpoint saved --certificate proof");
    assert_int_equal(shell("cp proof.partial good; sed -i 's/^rank /rank 1/' proof.partial"), 0);
    assert_harmless(again, 2, "not the file that this checkpoint was made with");
    assert_int_equal(shell("mv good proof.partial && %s", again), 0);

    /* Now it is finished. */
    assert_int_equal(shell("cat proof proof | tr 1 2 > proof.partial"), 0);
    assert_harmless(again, 0, "");
    assert_harmless(RESUMED " --checkpoint saved", 0, "");
    assert_int_equal(shell("mv proof.partial proof"), 0);
    assert_harmless(again, 2, "missing");

    /* Version 1 has no digest. */
    assert_int_equal(shell("cp " SOURCE_DIR "/tests/fixtures/resumed-1.checkpoint old && "
                           "polydeg degree --master-space 3x5 --certificate other.zst && "
                           "mv other.zst old.zst.partial"),
                     0);
    assert_harmless("polydeg degree --master-space 3x4 --checkpoint old --certificate old.zst", 2,
                    "not the file");
}

TEST(the_count_goes_on_without_a_lost_partial_file) {
    assert_int_equal(shell("rm -rf ./*"), 0);
    stop_at("saved", "--checkpoint saved --certificate proof.zst");
    assert_int_equal(shell("mv proof.zst.partial away"), 0);
    assert_harmless(RESUMED " --checkpoint saved --certificate proof.zst", 2,
                    "Without `--certificate`");
    assert_int_equal(shell(RESUMED " --checkpoint saved"), 0);
    expect(output_json(), "degree=437038 resumed=true");

    assert_int_equal(shell("mv away proof.zst.partial; " RESUMED " --verify --glpk off "
                           "--checkpoint saved.with-certificate.1 --certificate proof.zst"),
                     0);
    expect(output_json(), "degree=437038 resumed=true verified=true");
}

TEST(links_are_followed) {
    assert_int_equal(shell("rm -rf ./*; mkdir far; echo old > far/cells; chmod 600 far/cells; "
                           "ln -s far/cells cells; ln -s proof far/next; ln -s far/next proof; "
                           "ln -s far/saved saved; ln -s loop loop"),
                     0);
    assert_int_equal(shell("polydeg degree --master-space 2x2 --cells cells --certificate proof "
                           "--checkpoint saved --verify"),
                     0);
    assert_int_equal(shell("test -L cells -a -L proof -a -L saved -a -L far/next && ls far && "
                           "tail -qn 1 far/cells far/proof && ls -l far/cells | cut -c 1-10"),
                     0);
    assert_string_equal(last_output, "cells\nnext\nproof\nsaved\ntotal 14\ntotal 14\n-rw-------\n");
    assert_harmless("polydeg degree --master-space 2x2 --cells loop", 3, "cannot write");
    assert_harmless("polydeg degree --master-space 2x2 --cells far", 3, "cannot write");
}

TEST(streams_work_or_are_refused) {
    const char *run = "polydeg degree --master-space 2x2";
    assert_int_equal(
        shell("rm -rf ./*; mkfifo pipe; %s --certificate pipe >/dev/null & polydeg verify pipe",
              run),
        0);
    assert_int_equal(shell("%s --cells /dev/stdout | cat", run), 0);
    assert_holds(last_output, "total 14\n");
    assert_int_equal(shell("echo earlier > log; %s --cells /dev/stdout >> log; cat log", run), 0);
    assert_holds(last_output, "earlier\npolydeg-cells 1\n");
    assert_holds(last_output, "total 14\nvariables");

    assert_harmless(format("%s --cells pipe", run), 3, "nothing reads this pipe");
    assert_harmless(format("%s --cells -", run), 2, "not `-`");
    assert_harmless(format("%s --checkpoint -", run), 2, "not `-`");
    assert_harmless(format("%s --checkpoint pipe", run), 2, "not a pipe");
    assert_harmless(format("%s --checkpoint saved --cells pipe", run), 2, "not a pipe");
    assert_harmless(format("%s --certificate pipe --verify", run), 2, "not a pipe");
    assert_harmless(format("%s --certificate /dev/stdout --verify", run), 2, "not a pipe");
    assert_harmless("echo 'x^2 = 2' | polydeg solve - --output /dev/stdin", 2, "different files");
}

TEST(a_digest_depends_on_every_byte_and_on_no_cut) {
    pd_random random = {4};
    for (int round = 0; round < rounds(200); round++) {
        unsigned char bytes[70];
        int size = between(&random, 1, sizeof bytes), cut = between(&random, 0, size);
        for (int k = 0; k < size; k++)
            bytes[k] = (unsigned char)between(&random, 0, 255);
        pd_digest whole = {0}, pieces = {0}, changed = {0};
        pd_digest_add(&whole, bytes, (size_t)size);
        pd_digest_add(&pieces, bytes, (size_t)cut);
        pd_digest_add(&pieces, bytes + cut, (size_t)(size - cut));
        bytes[between(&random, 0, size - 1)] ^= 1 << between(&random, 0, 7);
        pd_digest_add(&changed, bytes, (size_t)size);
        assert_true(pd_digest_value(&whole) == pd_digest_value(&pieces));
        assert_true(pd_digest_value(&whole) != pd_digest_value(&changed));
    }
}

RUN_TESTS(RUN(no_output_lands_on_another_file_of_the_run),
          RUN(files_that_only_have_a_reserved_name_are_kept),
          RUN(a_stopped_run_survives_other_runs), RUN(a_checkpoint_takes_only_its_own_files),
          RUN(the_count_goes_on_without_a_lost_partial_file), RUN(links_are_followed),
          RUN(streams_work_or_are_refused), RUN(a_digest_depends_on_every_byte_and_on_no_cut))
