"""The pages before the calibration."""

from PyQt5.QtCore import Qt

from neurohelm.protocol.files import load_protocol
from tests.live import photodiode_amplifier


def test_an_unknown_answer_steers_away_from_flashes_and_an_override_is_logged(launch):
    nurse = launch()
    nurse.reach_protocol_page(photosensitive="unknown")
    assert nurse.page.name.currentText() == "auditory"

    nurse.pick(nurse.page.name, "arrows")
    nurse.click(nurse.page.override)
    assert not nurse.wizard.next.isEnabled()
    nurse.type(nurse.page.reason, "cleared by neurology")
    nurse.next("Calibration")
    overrides = [entry.text for entry in nurse.session.journal.entries if entry.kind == "override"]
    assert overrides == ["Flashing allowed for photosensitivity 'unknown': cleared by neurology"]


def test_a_bad_setting_blocks_the_way_and_a_good_one_is_saved_as_a_new_protocol(launch):
    nurse = launch()
    nurse.reach_protocol_page()
    page = nurse.page
    page.tabs.setCurrentIndex(1)
    nurse.type(page.settings.fields["stimulus.on_s"], "-3")
    assert not nurse.wizard.next.isEnabled()

    nurse.type(page.settings.fields["stimulus.on_s"], "0,15")
    nurse.type(page.new_name, "../slower arrows")
    nurse.click(page.save)
    assert load_protocol(page.name.currentText()).stimulus.on_s == 0.15
    assert load_protocol("arrows").stimulus.on_s == 0.1


def test_a_stream_appears_by_itself_and_a_channel_can_be_left_out(launch):
    nurse = launch()
    nurse.type(nurse.page.id.lineEdit(), "P08")
    nurse.next("Amplifier")
    sources = nurse.page.list
    with photodiode_amplifier(0) as name:
        nurse.wait(lambda: sources.findItems(name, Qt.MatchContains))
        sources.setCurrentItem(sources.findItems(name, Qt.MatchContains)[0])
        nurse.next("Signal check")
        table = nurse.page.table
        nurse.wait(lambda: table.cell(1, 1).text() == "good")
        table.cell(1, 0).setCheckState(Qt.Unchecked)
        nurse.wait(lambda: table.cell(1, 1).text() == "left out")
        assert nurse.desk.feed.channel_names == ("Cz", "Oz")
        nurse.shell.close()


def test_a_closed_view_stays_closed_at_the_next_start(launch):
    nurse = launch()
    nurse.view("Log").parent().close()
    nurse.shell.close()

    views = launch().shell.docks.views
    assert [name for name, view in views.items() if view.parent().isHidden()] == ["Log"]
