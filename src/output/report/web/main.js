// Builds the page from the data in it.

const report = JSON.parse(document.getElementById('report').textContent);
addHeading(report);
({run: showRun, study: showStudy, comparison: showComparison})[report.kind](report);
addNote(main.append('footer'), report.footer);
refreshDrawings();
window.addEventListener('resize', refreshDrawings);
