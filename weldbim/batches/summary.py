"""The files at the top of a batch's folder: the index, the combined schedules and summary.json."""

import json
import logging
from pathlib import Path
from typing import Any

from weldbim.batches.tasks import SUMMARY_FILE, Task
from weldbim.pipeline.delivery import Delivery
from weldbim.write.files import content_of, digest
from weldbim.write.schedule import HEADINGS, schedule_xlsx, table_csv, with_totals
from weldbim.write.welds_json import to_json

FORMAT = 1  # of summary.json
EXIT_STATUS = {"pass": 0, "unchecked": 0, "no welds": 0, "fail": 1, "refused": 2, "crashed": 2, "timed out": 2}


def summary_entry(task: Task, stamp: dict[str, Any]) -> dict[str, Any]:
    """Return what summary.json says of one input."""
    outcome = stamp["outcome"]
    return {"input": task.name, "folder": task.folder.name, "exit_status": EXIT_STATUS[outcome["status"]], **outcome}


def write_summary(output: Path, stamps: dict[Task, dict[str, Any]]) -> dict[str, Any]:
    """Write the combined schedules, the index and summary.json, all or none, and return the content of the last."""
    from weldbim.write.html.batch_index import index_html

    entries = [summary_entry(task, stamp) for task, stamp in stamps.items()]
    rows = [[task.name, *row] for task, stamp in stamps.items() for row in stamp["schedule"]]
    schedule = with_totals(rows, ("input", *HEADINGS))
    files = {
        "schedule.csv": table_csv(schedule),
        "schedule.xlsx": schedule_xlsx(schedule),
        "index.html": index_html(entries),
    }
    summary = {
        "format": FORMAT,
        "exit_status": max(entry["exit_status"] for entry in entries),
        "inputs": entries,
        "documents": {name: digest(data) for name, data in files.items()},
    }
    summary["digest"] = _own_digest(summary)
    files[SUMMARY_FILE] = to_json(summary).encode()
    delivery = _delivery_into(output)
    for name, data in files.items():
        delivery.put_document(name, data)
    delivery.commit()
    for notice in delivery.notices:
        logging.getLogger("weldbim").warning("%s: %s", output, notice)
    return summary


def _own_digest(summary: dict[str, Any]) -> str:
    return digest(json.dumps({key: value for key, value in summary.items() if key != "digest"}).encode())


def _delivery_into(output: Path) -> Delivery:
    """Return a delivery that knows the files that the last batch wrote, by the digests in its summary."""
    data = content_of(output / SUMMARY_FILE)
    try:
        summary = json.loads(data)
        if summary.keys() == {"format", "exit_status", "inputs"}:
            return Delivery(output, {}, unrecorded="earlier")
        own = digest(data) if summary["digest"] == _own_digest(summary) else ""
        return Delivery(output, summary["documents"] | {SUMMARY_FILE: own})
    except (ValueError, KeyError, TypeError, AttributeError):
        return Delivery(output, {})
