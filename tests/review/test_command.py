"""`auditor review` as a process."""

import subprocess
import sys

import httpx
import pytest

from tests.batch.classes import csv_rows
from tests.review.conftest import reviewing
from tests.stopping import ask_to_stop, close_terminal


def first_finding(client):
    return client.get("state").json()["findings"][0]["id"]


@pytest.mark.parametrize("stop", [ask_to_stop, close_terminal])
def test_an_action_survives_a_kill_and_stopping_writes_the_files(results, stop):
    with reviewing(results) as review:
        finding = first_finding(review.client)
        assert review.client.post("decide", json={"findings": [finding], "verdict": "dismissed"}).status_code == 200
        review.process.kill()
        review.process.wait()
    with reviewing(results) as review:
        assert review.client.get("state").json()["rulings"][finding]["verdict"] == "dismissed"
        stop(review.process)
        review.process.wait()
    assert sorted(row["Mark"] for row in csv_rows(results / "gradebook.csv").values()) == ["100", "100", "98"]


def test_only_this_computers_own_page_with_the_secret_is_answered(results):
    with reviewing(results) as review:
        client, wish = review.client, {"findings": [first_finding(review.client)], "verdict": "dismissed"}
        without_secret = httpx.URL(review.address).copy_with(path="/review/guess/state")
        refused = [client.get(without_secret), client.get("files/.auditor/decisions.jsonl")]
        for headers in ({"Host": "other.example"}, {"Origin": "http://other.example"}, {"X-Forwarded-For": "x"}):
            refused += [client.get("state", headers=headers), client.post("decide", json=wish, headers=headers)]
        refused.append(client.post("decide", json=wish, headers={"Sec-Fetch-Site": "same-site"}))
        assert {answer.status_code for answer in refused} == {404}
        assert not client.get("state").json()["can_undo"]
        assert client.post("decide", content=b"not JSON").status_code == 400


def test_a_folder_with_no_results_gets_one_line(tmp_path):
    done = subprocess.run([sys.executable, "-m", "auditor", "review", tmp_path], capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "holds no results" in done.stderr
    assert list(tmp_path.iterdir()) == []
