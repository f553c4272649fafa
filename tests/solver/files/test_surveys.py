from datetime import date

import pytest

from solver.errors import InputError
from solver.files.surveys import read_jobs
from solver.files.teams import read_team
from solver.hazards.noise import Noise
from solver.hazards.vibration import Vibration

HAZARDS = {
    "noise": Noise(id="noise", name="Noise", standard="osha"),
    "vibration": Vibration(id="vibration", name="Vibration"),
}
JOBS = ["Press 2", "Saw", "Packing"]


def levels(text):
    return {job.name: float(job.reading(HAZARDS["noise"]).value) for job in read_jobs(text, HAZARDS)}


@pytest.mark.parametrize(
    "text",
    [
        "Press 2 95\nSaw 84.5",
        "Press 2: 95 dBA\r\n\r\nSaw - 84.5dB(A)\r\n",
        "Press 2, 95\nSaw 84,5",
        "Press 2 95,00\nSaw 84,5",
        "Press 2\t95\nSaw\t84,5\t\n",
        "\ufeffPress 2;۹۵\nSaw;۸۴٫۵",
        'Job,Noise\nPress 2,95\nSaw,"84,5"',
        "Survey, hall 3\n\nMACHINE;LAeq dB(A);Notes\nPress  2;95;old\nSaw;84,5 dBA;",
        "Job,Noise,Notes\nPress 2,9.5E+01,old; loud\nSaw,８４．５,",
        "job,noise_dba\nPress 2,95\nSaw,84.5",
        "Noise level (dBA) | Job\n95 | Press 2\n84.5 | Saw",
        "Job Noise\nPress 2 95\nSaw 84.5",
    ],
)
def test_a_list_reads_the_same_however_it_was_typed(text):
    assert levels(text) == {"Press 2": 95, "Saw": 84.5}


@pytest.mark.parametrize(
    "text",
    [
        "Saw 80.1\nsaw 82.2\nSaw 79.6",
        "Saw\t80.1\t82.2\t79.6",
        "Saw, 80.1, 82.2, 79.6",
        "Saw 80.1 82.2 79.6",
        "Saw 80.1; 82.2; 79.6",
        "Saw: 80.1, 82.2, 79.6",
    ],
)
def test_repeated_readings_give_their_energy_mean(text):
    assert levels(text) == {"Saw": pytest.approx(80.79, abs=0.005)}


@pytest.mark.parametrize("text", ["Line 85: 92", "Line 85\t92", "Job,Noise\nLine 85,92"])
def test_a_name_may_end_in_what_could_be_a_level(text):
    assert levels(text) == {"Line 85": 92}


def test_every_column_is_taken():
    text = (
        "Job\tNoise\tUpper\tVibration (m/s²)\tUpper\tPeople\tDate\tSource\nSaw\t90\t92\t3,5\t4\t2\t16.11.2026\tMeter 3"
    )
    (job,) = read_jobs(text, HAZARDS)
    noise, vibration = (job.measurement(each, "saw") for each in HAZARDS.values())
    assert (noise.value, noise.upper, vibration.value, vibration.upper, job.people) == (90, 92, 3.5, 4, 2)
    assert (noise.measured_on, noise.source) == (date(2026, 11, 16), "Meter 3")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Press 95\nSaw", r"Line 2 \(Saw\): noise: the reading is missing"),
        ("Saw 85 87", "85 could be part of the name or a reading"),
        ("Saw 85, 87", "85 could be part of the name or a reading"),
        ("Saw 95 - 85", "95 could be part of the name"),
        ("Saw: 88,75", "“88,75” could be one reading or two"),
        ("Saw 100\nSaw 80", "too far apart to be averaged"),
        ("Press 95\nJob,Noise\nDrill,90", "stands above the header"),
        ("Job,Noise,Background noise\nSaw,95,90", r"\(Background noise\): this may not be the job’s own level"),
        ("Job,Noise,NRR (dB)\nSaw,40,33", "may not be the job’s own level"),
        ("Job,Noise dose (%)\nSaw,80", "may not be the job’s own level"),
        ("Job,Vibration (g)\nSaw,0.8", "may not be the job’s own level in m/s²"),
        ("Job,Whole-body vibration\nTruck,1.4", "may not be the job’s own level"),
        ("Job,Noise,Max time (min)\nSaw,95,120", "may not be the job’s own level"),
        ("Job,Noise,Upper dB(C)\nSaw,95,120", "is not the unit of Noise"),
        ("Saw 950", "950 is outside the range of 30 to 140 dBA"),
        ("Saw 95 dBC", "“dBC” is not the unit of Noise, which is dBA"),
        ("Saw\t4.5 m/s2", "is not the unit of Noise"),
        ("Job,Noise dB(C)\nSaw,95", "is not the unit of Noise"),
        ("Saw,92,5", "start with a header"),
        ("Job,Noise\nSaw,92,5", "more cells than the header"),
        ("Job,Noise,Vibration\nSaw,92,", "vibration: the reading is missing"),
        ("Job,Noise,Heat\nSaw,92,30", r"\(Heat\): this column is not known"),
        ("Job,Noise,People\nSaw,92,1.5", "whole number"),
        ("Job,Noise,Upper\nSaw,92,90", "the upper value must be at or above"),
        ("Job,Noise,Date\nSaw,92,3/4/2026", "could be day or month first"),
        ("Job,Noise\n", "no job here"),
        pytest.param("".join(f"J{n} 90\n" for n in range(301)), "room for 300", id="too many"),
    ],
)
def test_a_fault_is_named_and_never_read_as_something_else(text, words):
    with pytest.raises(InputError, match=words):
        read_jobs(text, HAZARDS)


@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee\nBo: press 2, Saw",
        "- Ann Lee: all\n- Bo: Press 2; saw\n",
        "Worker\tCan do\nAnn Lee\t\nBo\tPress 2, Saw",
        "\tPress 2\tSaw\tPacking\nAnn Lee\tx\tX\tyes\nBo\tx\t1\t",
        "Skills, hall 3\n\nSaw,Name,Notes,Press 2,Packing\nx,Ann Lee,new; tall,x,x\nx,Bo,,x",
        "Operator;Packing;Saw;Press 2\nAnn Lee;1;1;1\nBo;0;1;1",
    ],
)
def test_who_can_do_what_reads_the_same_however_it_was_typed(text):
    assert read_team(text, JOBS) == {"Ann Lee": set(JOBS), "Bo": {"Press 2", "Saw"}}


def test_a_name_may_hold_a_comma():
    assert read_team("Lee, Ann: Saw, Packing\nKim, Bo: all", JOBS) == {
        "Lee, Ann": {"Saw", "Packing"},
        "Kim, Bo": set(JOBS),
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Ann: Sav", "did you mean “Saw”"),
        ("Müller, Jörg", "write “Müller, Jörg: all”"),
        ("Ann\nann", "listed twice"),
        ("Ann: all, not Saw", "there is no job “not Saw”"),
        ("Ann (Saw only)", "put a colon between"),
        ("Name,Cannot do\nAnn,Saw", "“Cannot do” is not a job"),
        ("Name,Saw\nAnn,maybe", "neither a tick"),
        ("Ann:", "no job after the colon"),
    ],
)
def test_a_fault_in_the_team_is_named(text, words):
    with pytest.raises(InputError, match=words):
        read_team(text, JOBS)
